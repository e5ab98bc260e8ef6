package dev.retc.core;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class PackagesTest {
  private static final String INTERNAL = "dev.retc.core.internal.";

  /** Each may use those before it. */
  private static final List<String> LAYERS =
      Stream.of("linalg", "model", "tables", "qp", "search", "loop")
          .map(name -> INTERNAL + name)
          .toList();

  private static final JavaClasses CORE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.retc");

  static IntStream layers() {
    return IntStream.range(0, LAYERS.size());
  }

  @ParameterizedTest
  @MethodSource("layers")
  void packageUsesOnlyThoseBelowItAndTheValueTypesOfTheApi(int layer) {
    classes()
        .that()
        .resideInAPackage(LAYERS.get(layer))
        .should()
        .onlyDependOnClassesThat(
            resideInAnyPackage(LAYERS.subList(0, layer + 1).toArray(String[]::new))
                .or(resideInAnyPackage("java..", "org.jspecify..", ""))
                .or(belongToAnyOf(TokenBucket.class, Status.class, Recovery.class)))
        .check(CORE);
  }

  @Test
  void everyClassIsInTheApiOrInALayer() {
    classes()
        .should()
        .resideInAnyPackage(
            Stream.concat(LAYERS.stream(), Stream.of("dev.retc.core")).toArray(String[]::new))
        .check(CORE);
  }
}
