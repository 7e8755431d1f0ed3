package dev.whittle.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.whittle.BadInputException;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnitTest {
  @ParameterizedTest
  @CsvSource({
    "degC,20,K,293.15",
    "degree_Celsius,-1.8,kelvin,271.35",
    "°F,212,Celsius,100",
    "deg C,0,degrees_F,32",
    "Degrees_Kelvin,300,℃,26.85",
    "mph,50,km/h,80.4672",
    "m s-1,10,kph,36",
    "knots,10,km h^-1,18.52",
    "cm/s,100,m/s,1",
    "PSU,35,psu,35"
  })
  void spellingsConvert(String from, double value, String to, double expected) {
    assertThat(Unit.require(from, to, "It").of(value)).isCloseTo(expected, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({"K,km/h", "psu,K", "m,ft", "degrees,degC"})
  void otherPairsAreRefused(String from, String to) {
    assertThatThrownBy(() -> Unit.require(from, to, "It"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(from, to, "--units");
  }

  @Property(seed = "1", tries = 300)
  void anyTextIsItsOwnUnitAndAKnownOneHasASymbolThatMeansIt(
      @ForAll
          @net.jqwik.api.constraints.Chars({
            'k', 'K', 'm', 'h', 's', 'c', 'F', '/', '-', '1', ' ', '°'
          })
          @net.jqwik.api.constraints.StringLength(max = 4)
          String text) {
    assertThat(Unit.between(text, text)).contains(Unit.Change.NONE);
    Unit.parse(text).ifPresent(unit -> assertThat(Unit.parse(unit.symbol())).contains(unit));
  }
}
