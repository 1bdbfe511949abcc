package dev.grantfree.adapt.controller;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.adapt.Fixtures;
import dev.grantfree.adapt.catalogue.Catalogue;
import dev.grantfree.adapt.catalogue.CatalogueEntry;
import dev.grantfree.adapt.catalogue.Profile;
import dev.grantfree.core.Matrix;
import dev.grantfree.core.Rng;
import dev.grantfree.link.Validation;
import dev.grantfree.radio.Conditions;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.scenario.CostSettings;
import dev.grantfree.testing.TestCell;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class ControllerTest {
  private static final long AMPLE = 1_000_000;

  // One multiply-add takes a nanosecond.
  private static final CostModel COSTS = new ModelledCosts(new CostSettings(1e9, Duration.ZERO, 1));
  private static final CatalogueEntry CHEAP = Fixtures.entry(1, 100, -20, -3);
  private static final CatalogueEntry MIDDLING = Fixtures.entry(2, 200, -35, -5);
  private static final CatalogueEntry GOOD = Fixtures.entry(3, 400, -45, -10);
  private static final CatalogueEntry STURDY = Fixtures.entry(4, 800, -45.1, -40);
  private static final ReceiverBelief BELIEF = TestCell.belief(Fixtures.small());
  private static final Conditions CONDITIONS = new Conditions(Fixtures.USUAL_SENDERS / 256, 1, 0);
  private static final Catalogue CATALOGUE =
      new Catalogue(BELIEF.with(CONDITIONS), List.of(STURDY, CHEAP, GOOD, MIDDLING));
  private static final Matrix USUAL = withPower(Fixtures.USUAL_SENDERS);
  private static final Matrix CROWDED = withPower(Fixtures.CROWDED_SENDERS);

  private final Controller controller = new Controller(CATALOGUE, COSTS, true);

  @Test
  void ofTwoEquallyAccurateItTakesTheCheaper() {
    assertThat(choose(USUAL, AMPLE, AMPLE)).isSameAs(GOOD);
  }

  @Test
  void fewerMissesCountBeforeALowerErrorUnlessChanceExplainsThem() {
    CatalogueEntry sure = Fixtures.missing(MIDDLING, 0.010);

    assertThat(
            Stream.of(0.014, 0.03)
                .map(
                    missed ->
                        new Controller(
                                new Catalogue(
                                    BELIEF.with(CONDITIONS),
                                    List.of(sure, Fixtures.missing(GOOD, missed))),
                                COSTS,
                                true)
                            .choose(USUAL, new AvailableTime(AMPLE, AMPLE, 0))
                            .orElseThrow()
                            .entry()
                            .choice()))
        .containsExactly(GOOD.choice(), MIDDLING.choice());
  }

  @Test
  void itTakesTheMostAccurateThatMeetsTheDeadline() {
    assertThat(choose(USUAL, 390, AMPLE)).isSameAs(MIDDLING);
  }

  @Test
  void itTakesTheMostAccurateThatTheArrivalRateCanSustain() {
    assertThat(choose(USUAL, AMPLE, 390)).isSameAs(MIDDLING);
  }

  @Test
  void whenNothingIsSustainableItTakesTheCheapest() {
    assertThat(choose(USUAL, AMPLE, 10)).isSameAs(CHEAP);
  }

  @Test
  void aSlotThatCannotMakeItIsShed() {
    assertThat(controller.choose(USUAL, new AvailableTime(99, AMPLE, 0))).isEmpty();
  }

  @Test
  void aSlotWithNoRoomForTheMarginIsTriedOnlyIfNoneWaits() {
    assertThat(choose(USUAL, 102, AMPLE)).isSameAs(CHEAP);
    assertThat(controller.choose(USUAL, new AvailableTime(102, AMPLE, 1))).isEmpty();
  }

  @Test
  void anEntryWhoseWorkVariesNeedsMoreRoomAndTheOthersDoNot() {
    CatalogueEntry uneven = Fixtures.taking(MIDDLING, 600);
    Catalogue catalogue = new Catalogue(BELIEF.with(CONDITIONS), List.of(CHEAP, uneven, GOOD));

    assertThat(
            Stream.of(390, 430)
                .map(
                    remaining ->
                        new Controller(catalogue, COSTS, true)
                            .choose(USUAL, new AvailableTime(remaining, AMPLE, 0))
                            .orElseThrow()
                            .entry()))
        .containsExactly(CHEAP, GOOD);
  }

  @Test
  void underBackpressureALateSlotGetsTheCheapest() {
    Optional<RecoveryPlan> decision =
        new Controller(CATALOGUE, COSTS, false).choose(USUAL, new AvailableTime(-5, AMPLE, 3));
    assertThat(decision.map(RecoveryPlan::entry)).containsSame(CHEAP);
  }

  @Test
  void aBudgetThatJittersAroundACostDoesNotMakeItFlap() {
    Rng rng = Rng.of(1, "jitter");
    List<CatalogueEntry> chosen =
        chooseFor(2000, slot -> choose(USUAL, 400 + rng.nextInt(50), AMPLE));
    assertThat(chosen.subList(100, chosen.size())).containsOnly(MIDDLING);
  }

  @Test
  void chanceInTheNumberOfSendersDoesNotMakeItFlap() {
    List<Matrix> seen = Fixtures.observations(BELIEF, CONDITIONS, 2000);
    List<CatalogueEntry> chosen =
        chooseFor(seen.size(), slot -> choose(seen.get(slot), AMPLE, AMPLE));
    assertThat(chosen).filteredOn(entry -> entry != GOOD).hasSizeLessThan(20);
  }

  @Test
  void oneDelayedSlotGetsASubstituteAndTheNextDoesNot() {
    assertThat(chooseFor(3, slot -> choose(USUAL, slot == 1 ? 150 : AMPLE, AMPLE)))
        .containsExactly(GOOD, CHEAP, GOOD);
  }

  @Test
  void itReturnsToTheBestSomeSlotsAfterTheBudgetRelaxes() {
    List<CatalogueEntry> chosen =
        chooseFor(100, slot -> choose(USUAL, slot < 20 ? 150 : AMPLE, AMPLE));
    assertThat(chosen.get(25)).isSameAs(CHEAP);
    assertThat(chosen.subList(60, 100)).containsOnly(GOOD);
  }

  @Test
  void theFirstCrowdedSlotGetsTheSturdyEntryAndItsOwnThreshold() {
    choose(USUAL, AMPLE, AMPLE);
    assertThat(controller.choose(CROWDED, new AvailableTime(AMPLE, AMPLE, 0)))
        .contains(new RecoveryPlan(STURDY, Fixtures.CROWDED_THRESHOLD, 1600));
  }

  @Test
  void aSurgeMayQueueButALastingCrowdMustBeSustained() {
    List<CatalogueEntry> chosen = chooseFor(400, slot -> choose(CROWDED, 10_000, 1000));
    assertThat(chosen.subList(0, 200)).containsOnly(STURDY);
    assertThat(chosen.subList(300, 400)).containsOnly(GOOD);
  }

  @Test
  void anInstalledCatalogueServesTheVeryNextSlot() {
    choose(USUAL, AMPLE, AMPLE);
    CatalogueEntry retrained = Fixtures.entry(2, 200, -46, -5);
    controller.install(
        new Catalogue(BELIEF.with(CONDITIONS), List.of(STURDY, CHEAP, GOOD, retrained)));
    assertThat(choose(USUAL, AMPLE, AMPLE)).isSameAs(retrained);
  }

  @Property(tries = 100, seed = "1")
  void itNeverStartsWhatWouldBeLateNorShedsWhatWouldNot(
      @ForAll @Size(max = 80) List<@IntRange(min = 0, max = 2500) Integer> remaining) {
    Controller fresh = new Controller(CATALOGUE, COSTS, true);
    for (int nanos : remaining) {
      Optional<RecoveryPlan> decision =
          fresh.choose(nanos % 3 == 0 ? CROWDED : USUAL, new AvailableTime(nanos, 900, nanos % 5));
      decision.ifPresentOrElse(
          made -> assertThat(made.expectedNanos()).isLessThanOrEqualTo(nanos),
          () ->
              assertThat((double) nanos)
                  .isLessThan(
                      2 * CHEAP.work() * COSTS.safetyFactor(CHEAP, Fixtures.USUAL_SENDERS)));
    }
  }

  private CatalogueEntry choose(Matrix observation, long remaining, long sustainable) {
    return controller
        .choose(observation, new AvailableTime(remaining, sustainable, 0))
        .orElseThrow()
        .entry();
  }

  private static List<CatalogueEntry> chooseFor(int slots, IntFunction<CatalogueEntry> choice) {
    return IntStream.range(0, slots).mapToObj(choice).toList();
  }

  private static Matrix withPower(double power) {
    Matrix observation = Matrix.zeros(128, 1, false);
    Arrays.fill(observation.data(), (float) Math.sqrt(power));
    return observation;
  }

  @Test
  void withADataPhaseThePacketsLostCountBeforeTheMisses() {
    Validation was = GOOD.profile().at(0);
    Validation lossy =
        new Validation(
            was.nmseDb(),
            was.threshold(),
            0,
            1000,
            was.meanWork(),
            was.highWork(),
            0,
            0.1,
            true,
            0);
    CatalogueEntry undecoded =
        GOOD.with(
            GOOD.detector(),
            new Profile(GOOD.profile().loads(), List.of(lossy, lossy), lossy),
            true);
    Catalogue both =
        new Catalogue(
            BELIEF.with(CONDITIONS), List.of(Fixtures.missing(MIDDLING, 0.03), undecoded));
    assertThat(
            new Controller(both, COSTS, true)
                .choose(USUAL, new AvailableTime(AMPLE, AMPLE, 0))
                .orElseThrow()
                .entry()
                .choice())
        .isEqualTo(MIDDLING.choice());
  }
}
