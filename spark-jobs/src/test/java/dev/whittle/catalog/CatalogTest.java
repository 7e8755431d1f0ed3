package dev.whittle.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import dev.whittle.BadInputException;
import dev.whittle.Setting;
import dev.whittle.model.Samples;
import dev.whittle.option.Option;
import dev.whittle.option.OptionGroup;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class CatalogTest {
  private static final List<Option<?>> ALL =
      OptionGroup.flatten(Stream.concat(Catalog.FIT.stream(), Stream.of(Catalog.FILES)).toList());

  @Example
  void namesAndStoredPlacesDiffer() {
    assertThat(ALL).map(option -> option.key()).doesNotHaveDuplicates();
    assertThat(ALL).map(option -> option.param()).doesNotHaveDuplicates();
    assertThat(ALL.stream().flatMap(option -> option.pointer().stream())).doesNotHaveDuplicates();
  }

  @Example
  void everySettingOfTheLibraryHasItsFlag() {
    assertThat(
            Stream.concat(
                ALL.stream().map(option -> option.key()),
                Stream.of(Samples.COUNT.key(), "driver-memory")))
        .containsAll(Stream.of(Setting.values()).map(Setting::key).toList());
  }

  @Provide
  Arbitrary<String> texts() {
    return Arbitraries.of(
            "nu",
            "lengthscale",
            "timescale",
            "large.",
            "=",
            ":",
            "/",
            "-",
            ".",
            "0",
            "1",
            "25",
            "e",
            "km",
            "rad",
            "h",
            "inf",
            "NaN",
            " ",
            "%s",
            "9999999999999999999")
        .list()
        .ofMaxSize(5)
        .map(parts -> String.join("", parts));
  }

  @Property(seed = "1", tries = 500)
  void anyTextIsReadOrRefusedByTheOptionsName(@ForAll("texts") String text) {
    for (Option<?> option : ALL) {
      try {
        assertThat(option.read(option.flag(), List.of(text))).isNotNull();
      } catch (BadInputException e) {
        assertThat(e.getMessage()).startsWith(option.flag());
      }
    }
  }

  @Property(seed = "2", tries = 200)
  void aNumberFromMllibKeepsEveryDigit(
      @ForAll @net.jqwik.api.constraints.IntRange(min = -3000, max = 3000) int exponent) {
    double value = Math.exp(exponent / 100.0);
    List<String> text = List.of(Double.toString(value));
    assertThat(KernelOptions.NU.read("nu", text)).isEqualTo(value);
    assertThat(KernelOptions.TIMESCALE.read("timescale", text)).isEqualTo(value);
    assertThat(KernelOptions.LENGTHSCALE.read("lengthscale", text))
        .isEqualTo(new Length(value, Length.Unit.PLAIN));
  }
}
