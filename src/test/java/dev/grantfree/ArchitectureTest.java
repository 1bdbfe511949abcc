package dev.grantfree;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.properties.HasName.Predicates.nameMatching;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.methods;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.grantfree.link.TrueUplink;
import dev.grantfree.measure.Contention;
import dev.grantfree.measure.SlotRecord;
import dev.grantfree.measure.SlotScore;
import dev.grantfree.radio.Transmission;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.Genie;
import dev.grantfree.receiver.Learner;
import dev.grantfree.receiver.Recovery;
import dev.grantfree.scenario.ClockKind;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.scenario.ScheduledChange;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  /** From the top down. */
  private static final List<String> PACKAGES =
      List.of(
          "cli",
          "bench",
          "adapter",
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
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(patterns(PACKAGES.subList(i - 1, i)))
          .check(SOURCE);
    }
  }

  @Test
  void noPackagesFormACircle() {
    slices().matching("dev.grantfree.(**)").should().beFreeOfCycles().check(SOURCE);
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
                .or(nameMatching(".*\\.cell\\.access\\.Trainer(\\$.*)?")))
        // It tells the user of a planned overload, and decides nothing.
        .and()
        .doNotHaveSimpleName("OverloadWarnings")
        // They work on slots that they draw from the belief.
        .and()
        .resideOutsideOfPackages("..unfolded.training", "..unfolded.paper")
        .and()
        .haveNameNotMatching(
            ".*\\.(ReceiverBelief|Tuning|PreparedDetector|CatalogueTimer|Decoys|SyntheticSlots.*)")
        .should()
        .dependOnClassesThat(
            belongToAnyOf(
                    TrueUplink.class,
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
        .haveFullNameMatching(".*\\.cell\\.stream\\.Slot\\.transmission\\(\\)")
        .should()
        .onlyBeCalled()
        .byClassesThat(nameMatching(".*\\.cell\\.stream\\.Worker"))
        .check(SOURCE);
  }

  /** Follows every field, parameter and result from all that a detector is handed or hands back. */
  @Test
  void noTypeThatADetectorIsGivenLeadsToTheTruth() {
    Set<JavaClass> reached = new HashSet<>();
    Deque<JavaClass> open =
        new ArrayDeque<>(
            Stream.of(DetectorFactory.class, Learner.class, Recovery.class)
                .map(SOURCE::get)
                .toList());
    while (!open.isEmpty()) {
      JavaClass type = open.pop();
      if (type.getPackageName().startsWith("dev.grantfree") && reached.add(type)) {
        type.getAllMembers().forEach(member -> open.addAll(member.getAllInvolvedRawTypes()));
      }
    }

    assertThat(reached)
        .extracting(JavaClass::getSimpleName)
        .contains("ReceiverBelief", "Decision", "ChannelModel")
        .doesNotContain("TrueUplink", "Scenario", "CellSettings", "Slot", "SlotScore", "Placement");
  }

  @Test
  void aDetectorsSettingsTellNothingOfTheTrueCell() {
    assertThat(Scenario.of().receiverBuilder().settings().values())
        .containsOnlyKeys("receiver", "trainer");
  }

  @Test
  void onlyTheBoundsAreToldTheSenders() {
    classes()
        .that()
        .implement(Genie.class)
        .should()
        .haveNameMatching(".*\\.(Oracle|GenieBound|ModalRecovery.OfGenie)")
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
