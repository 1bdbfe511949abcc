package dev.grantfree;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.methods;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.grantfree.measure.Contention;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.measure.SlotScore;
import dev.grantfree.radio.Transmission;
import dev.grantfree.scenario.ClockKind;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.scenario.ScheduledChange;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  /** From the top down. */
  private static final List<String> PACKAGES =
      List.of(
          "cli",
          "bench",
          "api",
          "recover",
          "cluster",
          "compare",
          "study",
          "run",
          "view",
          "cell",
          "adapt",
          "scenario",
          "link",
          "measure",
          "receiver",
          "traffic",
          "radio",
          "io",
          "linalg",
          "core");

  private static final JavaClasses SOURCE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.grantfree");

  @Test
  void dependenciesPointDown() {
    classes().should().resideInAnyPackage(patterns(PACKAGES)).check(SOURCE);
    for (int i = 1; i < PACKAGES.size(); i++) {
      noClasses()
          .that()
          .resideInAnyPackage(patterns(PACKAGES.subList(i, PACKAGES.size())))
          // It runs the users' classes, which implement the API's interfaces.
          .and()
          .resideOutsideOfPackage("dev.grantfree.receiver.external")
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(patterns(PACKAGES.subList(i - 1, i)))
          .check(SOURCE);
    }
  }

  @Test
  void numericsAndControlKnowNothingOfAkka() {
    noClasses()
        .that()
        .resideInAnyPackage(patterns(PACKAGES.subList(PACKAGES.indexOf("adapt"), PACKAGES.size())))
        .should()
        .dependOnClassesThat()
        .resideInAPackage("akka..")
        .check(SOURCE);
  }

  @Test
  void recoveryControllerAndTrainerNeverMeetTheTruth() {
    noClasses()
        .that(
            resideInAnyPackage(patterns(List.of("receiver", "adapt")))
                .or(nameMatching(".*\\.cell\\.station\\.Trainer.*")))
        // It tells the user of a planned overload, and decides nothing.
        .and()
        .doNotHaveSimpleName("OverloadWarnings")
        // They learn from slots that they draw themselves.
        .and()
        .resideOutsideOfPackages("..unfolded.training", "..unfolded.paper")
        .and()
        .doNotHaveSimpleName("Tuning")
        .should()
        .dependOnClassesThat(
            belongToAnyOf(
                    Transmission.class,
                    SlotScore.class,
                    SlotRecord.class,
                    Contention.class,
                    ScheduledChange.class)
                .or(resideInAnyPackage(patterns(List.of("traffic")))))
        .orShould()
        .callMethod(Scenario.class, "conditionsAt", long.class)
        .check(SOURCE);
  }

  @Test
  void aSlotsTruthGoesOnlyToScoring() {
    methods()
        .that()
        .haveFullNameMatching(".*\\.cell\\.stream\\.Slot\\.(truth|trueNoiseVariance)\\(\\)")
        .should()
        .onlyBeCalled()
        .byClassesThat(nameMatching(".*\\.cell\\.stream\\.Worker"))
        .check(SOURCE);
  }

  @Test
  void inCellRunAndClusterOnlyPacingAsksWhichClockItIs() {
    noClasses()
        .that()
        .resideInAnyPackage(patterns(List.of("cell", "run", "cluster")))
        .and()
        .haveNameNotMatching(".*\\.Pacing.*")
        .should()
        .dependOnClassesThat()
        .belongToAnyOf(ClockKind.class)
        .check(SOURCE);
  }

  @Test
  void onlyTheKernelsUseTheVectorApi() {
    noClasses()
        .that()
        .resideOutsideOfPackage("dev.grantfree.linalg")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("jdk.incubator.vector")
        .check(SOURCE);
  }

  private static String[] patterns(List<String> names) {
    return names.stream().map(name -> "dev.grantfree." + name + "..").toArray(String[]::new);
  }
}
