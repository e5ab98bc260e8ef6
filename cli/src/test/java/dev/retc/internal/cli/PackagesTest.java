package dev.retc.internal.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.retc.core.internal.model.Timetable;
import dev.retc.core.internal.model.WholeFile;
import org.junit.jupiter.api.Test;

/** The command sees all modules, so the rules between them are checked here. */
class PackagesTest {
  private static final JavaClasses ALL =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.retc");

  @Test
  void toolsShareOnlyTheTimetableAndTheFileWriterWithTheCore() {
    noClasses()
        .that()
        .resideOutsideOfPackages("dev.retc.core..", "dev.retc.internal.peers")
        .should()
        .dependOnClassesThat(
            JavaClass.Predicates.resideInAPackage("dev.retc.core.internal..")
                .and(
                    DescribedPredicate.not(
                        JavaClass.Predicates.belongToAnyOf(Timetable.class, WholeFile.class))))
        .check(ALL);
    assertThat(ALL)
        .filteredOn(type -> type.getPackageName().startsWith("dev.retc.core"))
        .isNotEmpty()
        .allMatch(type -> type.getSource().orElseThrow().getUri().toString().contains("rt-core"));
  }

  @Test
  void loopKnowsNothingOfItsSupervisor() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("exchange")
        .definedBy("..host.exchange")
        .layer("board")
        .definedBy("..host.board")
        .layer("trip")
        .definedBy("..host.trip")
        .layer("loop")
        .definedBy("..host.loop")
        .layer("supervisor")
        .definedBy("..host.supervisor")
        .whereLayer("exchange")
        .mayNotAccessAnyLayer()
        .whereLayer("board")
        .mayOnlyAccessLayers("exchange")
        .whereLayer("trip")
        .mayOnlyAccessLayers("board")
        .whereLayer("loop")
        .mayOnlyAccessLayers("trip", "board", "exchange")
        .check(ALL);
  }

  @Test
  void supervisorOnlyNamesTheLoopsMainClass() {
    noClasses()
        .that()
        .resideOutsideOfPackage("..host.loop")
        .and()
        // It runs in a JVM of its own, to list the classes of both.
        .doNotBelongToAnyOf(Rehearsal.class)
        .should()
        .accessClassesThat()
        .resideInAPackage("..host.loop")
        .check(ALL);
  }

  @Test
  void packagesOfTheToolsHaveNoCycle() {
    slices().matching("dev.retc.internal.(**)").should().beFreeOfCycles().check(ALL);
  }
}
