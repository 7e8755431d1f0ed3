package dev.whittle;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.ArchConfiguration;
import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.whittle.domain.Domain;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  /** Each layer may use those before it. */
  private static final List<String> LAYERS =
      List.of(
          "linalg",
          "space",
          "graph",
          "kernel",
          "inference",
          "option",
          "progress",
          "io",
          "distributed",
          "catalog",
          "table",
          "solver",
          "domain",
          "registry",
          "design",
          "fit",
          "model",
          "store",
          "job",
          "ml",
          "draw",
          "output",
          "report",
          "cli",
          "python");

  private static final JavaClasses CLASSES = importClasses();

  private static JavaClasses importClasses() {
    ArchConfiguration.get().setResolveMissingDependenciesFromClassPath(false);
    return new ClassFileImporter()
        .withImportOption(new ImportOption.DoNotIncludeTests())
        .importPackages("dev.whittle");
  }

  private static String[] layers(int from, int to) {
    return LAYERS.subList(from, to).stream()
        .map(layer -> "dev.whittle." + layer + "..")
        .toArray(String[]::new);
  }

  @Test
  void importsRunOneWay() {
    for (int layer = 0; layer + 1 < LAYERS.size(); layer++) {
      noClasses()
          .that()
          .resideInAnyPackage(layers(layer, layer + 1))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(layers(layer + 1, LAYERS.size()))
          .check(CLASSES);
    }
  }

  @Test
  void everyPackageIsInALayer() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.whittle")
        .should()
        .resideOutsideOfPackages(layers(0, LAYERS.size()))
        .check(CLASSES);
  }

  @Test
  void noPackagesFormALoop() {
    slices().matching("dev.whittle.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void noPackageOfTheJobsIsCrowded() {
    List<String> jobs = LAYERS.subList(LAYERS.indexOf("option"), LAYERS.indexOf("cli"));
    Map<String, Long> sizes =
        CLASSES.stream()
            .filter(type -> type.isTopLevelClass() && !type.getSimpleName().equals("package-info"))
            .filter(
                type ->
                    jobs.stream()
                        .anyMatch(
                            layer ->
                                (type.getPackageName() + ".")
                                    .startsWith("dev.whittle." + layer + ".")))
            .collect(Collectors.groupingBy(type -> type.getPackageName(), Collectors.counting()));
    assertThat(sizes)
        .hasSizeGreaterThanOrEqualTo(jobs.size())
        .allSatisfy((name, size) -> assertThat(size).as(name).isLessThanOrEqualTo(25));
  }

  /** They ask for an ability instead. */
  @Test
  void onlyTheRegistryKnowsWhichDomainsThereAre() {
    noClasses()
        .that()
        .resideOutsideOfPackages("dev.whittle.domain..", "dev.whittle.registry")
        .should()
        .dependOnClassesThat()
        .implement(Domain.class)
        .check(CLASSES);
  }

  @Test
  void kernelsKnowNoSpark() {
    noClasses()
        .that()
        .resideInAnyPackage(layers(0, LAYERS.indexOf("option")))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.spark..", "org.apache.hadoop..", "scala..")
        .check(CLASSES);
  }

  @Test
  void onlyLinalgTouchesNativeCode() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.whittle.linalg..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("dev.ludovic..", "org.bytedeco..", "org.netlib..")
        .check(CLASSES);
  }

  @Test
  void inferenceNeverAsksWhichSpace() {
    noClasses()
        .that()
        .resideInAnyPackage("dev.whittle.inference..", "dev.whittle.kernel..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("dev.whittle.space.*..")
        .check(CLASSES);
  }

  /** Commons IO skips into one buffer for all threads, which spoils a stream's checksum. */
  @Test
  void noStreamIsSkippedIntoASharedBuffer() {
    noClasses()
        .should()
        .callMethodWhere(
            DescribedPredicate.describe(
                "Commons IO skips bytes",
                call ->
                    call.getTargetOwner().getSimpleName().equals("IOUtils")
                        && call.getName().matches("skip.*|consume")))
        .check(CLASSES);
  }

  /** Scala's collections differ between the Scala versions of Spark 3.5 and Spark 4. */
  @Test
  void noBreezeAndNoScalaCollections() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("breeze..", "scala.collection..")
        .check(CLASSES);
    noClasses()
        .should()
        .callMethodWhere(
            DescribedPredicate.describe(
                "a Scala collection is in the signature",
                call ->
                    Stream.concat(
                            call.getTarget().getRawParameterTypes().stream(),
                            Stream.of(call.getTarget().getRawReturnType()))
                        .anyMatch(type -> type.getName().startsWith("scala.collection."))))
        .check(CLASSES);
  }
}
