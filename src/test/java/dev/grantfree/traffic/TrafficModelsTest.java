package dev.grantfree.traffic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.grantfree.scenario.Scenario;
import dev.grantfree.scenario.TrafficFactory;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import org.apache.commons.math3.distribution.BetaDistribution;
import org.apache.commons.math3.distribution.BinomialDistribution;
import org.apache.commons.math3.distribution.RealDistribution;
import org.apache.commons.math3.distribution.UniformRealDistribution;
import org.apache.commons.math3.stat.inference.ChiSquareTest;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TrafficModelsTest {
  private static final int DEVICES = 2000;
  private static final double SIGNIFICANCE = 0.001;

  @Test
  void bernoulliCountsPerDeviceAreBinomial() {
    Traffic traffic = traffic("traffic.activity=0.05");
    BinomialDistribution binomial = new BinomialDistribution(40, 0.05);
    double[] expected =
        IntStream.range(0, 7)
            .mapToDouble(
                k -> k < 6 ? binomial.probability(k) : 1 - binomial.cumulativeProbability(5))
            .toArray();
    long[] observed = new long[7];
    IntStream.range(0, DEVICES)
        .forEach(device -> observed[Math.min(6, slots(traffic, device, 0, 40).length)]++);
    assertThat(new ChiSquareTest().chiSquareTest(expected, observed)).isGreaterThan(SIGNIFICANCE);
  }

  @ParameterizedTest
  @ValueSource(strings = {"bernoulli", "markov"})
  void theRateFollowsScheduledAndLiveChanges(String model) {
    Traffic traffic =
        traffic(
            "traffic.model=" + model,
            "traffic.alarms.every=off",
            "traffic.activity=0",
            "traffic.changes=[{at-slot=500, activity=0.1}, {at-slot=2000, activity=1}]");
    assertThat(rate(traffic, 0, 500)).isZero();
    assertThat(rate(traffic, 0, 1000)).isCloseTo(0.05, withinPercentage(3));
    Traffic live = traffic.withActivity(1000, 0.02);
    assertThat(rate(live, 1000, 2000)).isCloseTo(0.02, withinPercentage(5));
    assertThat(rate(live, 2000, 2010)).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"bernoulli", "markov"})
  void busyDevicesMakeTheirShareOfTheSamePacketsAlsoAfterALiveChange(String model) {
    Traffic traffic =
        traffic("traffic.model=" + model, "traffic.alarms.every=off", "traffic.busy.devices=0.1")
            .withActivity(0, 0.02);
    int[] counts =
        IntStream.range(0, 1024).map(d -> slots(traffic, d, 0, 4000).length).sorted().toArray();
    double all = IntStream.of(counts).sum();

    assertThat(all / 1024 / 4000).isCloseTo(0.02, withinPercentage(5));
    assertThat(Arrays.stream(counts, 1024 - 102, 1024).sum() / all)
        .isCloseTo(0.8, withinPercentage(3));
  }

  @Test
  void busyDevicesThatCannotMakeTheirShareAreRefused() {
    assertThatThrownBy(() -> traffic("traffic.busy.devices=0.01"))
        .hasMessageContaining("more than one packet a slot");
    assertThatThrownBy(() -> traffic("traffic.busy.devices=1"))
        .hasMessageContaining("some, but not all");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 7, 100, DEVICES})
  void everySlotHasExactlyItsSendersAlsoAcrossChanges(int senders) {
    Traffic traffic =
        traffic(
            "cell.devices=" + DEVICES,
            "traffic.senders=" + senders,
            "traffic.changes=[{at-slot=30, activity=0}, {at-slot=40, activity=0.0016}]");
    int[] counts = new int[100];
    Arrays.stream(all(traffic, 0, 100)).forEach(slot -> counts[(int) slot]++);

    assertThat(Arrays.copyOfRange(counts, 0, 30)).containsOnly(senders);
    assertThat(Arrays.copyOfRange(counts, 30, 40)).containsOnly(0);
    assertThat(Arrays.copyOfRange(counts, 40, 100)).containsOnly(3);
    assertThat(all(traffic.withActivity(55, 0.01), 55, 65)).hasSize(10 * 20);
  }

  @Test
  void everySetOfSoManySendersIsEquallyLikely() {
    Traffic traffic = traffic("cell.devices=6", "traffic.senders=3");
    int[] sets = new int[4000];
    for (int device = 0; device < 6; device++) {
      for (long slot : slots(traffic, device, 0, sets.length)) {
        sets[(int) slot] |= 1 << device;
      }
    }
    long[] observed =
        IntStream.range(0, 64)
            .filter(set -> Integer.bitCount(set) == 3)
            .mapToLong(set -> IntStream.of(sets).filter(drawn -> drawn == set).count())
            .toArray();
    double[] even = DoubleStream.generate(() -> 1).limit(observed.length).toArray();

    assertThat(new ChiSquareTest().chiSquareTest(even, observed)).isGreaterThan(SIGNIFICANCE);
  }

  @Test
  void moreSendersThanDevicesAreRefused() {
    assertThatThrownBy(() -> traffic("cell.devices=6", "traffic.senders=7"))
        .hasMessageContaining("traffic.senders");
  }

  @Test
  void markovSpellsAreGeometricWithTheSetMean() {
    long[] slots =
        slots(traffic("traffic.model=markov", "traffic.alarms.every=off"), 0, 0, 500_000);
    long[] observed = new long[12];
    for (int i = 1, length = 1; i < slots.length; i++, length++) {
      if (slots[i] != slots[i - 1] + 1) {
        observed[Math.min(length, 12) - 1]++;
        length = 0;
      }
    }
    double[] expected =
        IntStream.range(0, 12).mapToDouble(k -> Math.pow(0.8, k) * (k < 11 ? 0.2 : 1)).toArray();
    assertThat(new ChiSquareTest().chiSquareTest(expected, observed)).isGreaterThan(SIGNIFICANCE);
    assertThat(slots.length / 500_000.0).isCloseTo(0.05, withinPercentage(6));
  }

  @Test
  void inAUniformBurstEachDeviceArrivesOnceWithinAMinute() {
    long[] slots = all(traffic("traffic.model=uniform-burst"), 0, Arrivals.NEVER);
    assertThat(slots).hasSize(DEVICES);
    assertFits(slots, 0, 60_000, new UniformRealDistribution());
  }

  @Test
  void aBetaBurstFollowsBetaThreeFourOverTenSeconds() {
    long[] slots =
        all(traffic("traffic.model=beta-burst", "traffic.burst.at-slot=700"), 0, Arrivals.NEVER);
    assertThat(slots).hasSize(DEVICES);
    assertFits(slots, 700, 10_000, new BetaDistribution(3, 4));
  }

  @Test
  void periodicDevicesKeepTheirPeriodsInTheStandardsSharesWithUniformPhases() {
    Traffic traffic = traffic("traffic.model=periodic");
    List<Long> periods = List.of(86_400_000L, 7_200_000L, 3_600_000L, 1_800_000L);
    long[] observed = new long[4];
    long[] phases = new long[DEVICES];
    for (int device = 0; device < DEVICES; device++) {
      long[] slots = slots(traffic, device, 0, 3 * periods.get(0));
      long period = slots[1] - slots[0];
      assertThat(slots[2] - slots[1]).isEqualTo(period);
      observed[periods.indexOf(period)]++;
      phases[device] = slots[0] * 10_000 / period;
    }
    assertThat(new ChiSquareTest().chiSquareTest(new double[] {0.4, 0.4, 0.15, 0.05}, observed))
        .isGreaterThan(SIGNIFICANCE);
    assertFits(phases, 0, 10_000, new UniformRealDistribution());
  }

  @Test
  void aShareOfTheDevicesReportsAnAlarmWhetherPlannedOrLive() {
    Traffic quiet = traffic("traffic.activity=0", "traffic.alarms={share=0.5, spread=1s}");
    Traffic planned =
        traffic("traffic.activity=0", "traffic.alarms={share=0.5, spread=1s, at-slots=[300]}");
    long[] slots = all(planned, 0, Arrivals.NEVER);
    assertThat((double) slots.length).isCloseTo(DEVICES / 2.0, withinPercentage(7));
    assertFits(slots, 300, 1000, new BetaDistribution(3, 4));
    assertThat(all(quiet.withStorm(300), 300, Arrivals.NEVER)).isEqualTo(slots);
  }

  @Test
  void markovTrafficHasAlarmsThatStrikeAllDevicesAtOnce() {
    long[] slots = all(traffic("traffic.model=markov", "traffic.activity=0"), 0, 100_000);
    assertThat(slots.length / 10.0).isCloseTo(0.8 * DEVICES, withinPercentage(3));
    assertThat(Arrays.stream(slots).distinct().count()).isLessThanOrEqualTo(10 * 20);
  }

  @Property(tries = 40, seed = "1")
  void startingLaterNeitherRepeatsNorLosesPlannedPackets(
      @ForAll @IntRange(max = 99) int device, @ForAll @LongRange(max = 3000) long restart) {
    Traffic traffic =
        traffic(
            "traffic.model=periodic",
            "traffic.periodic.speed-up=70001",
            "traffic.alarms={every=50ms, spread=120ms}");
    long[] rest =
        Arrays.stream(slots(traffic, device, 0, 4000)).filter(slot -> slot >= restart).toArray();
    assertThat(slots(traffic, device, restart, 4000)).isSorted().isEqualTo(rest);
  }

  @Test
  void theSeedAndTheCellFixThePackets() {
    long[] slots = slots(traffic().forCell(1), 3, 0, 1000);
    assertThat(slots(traffic().forCell(1), 3, 0, 1000)).isEqualTo(slots);
    assertThat(slots(traffic().forCell(2), 3, 0, 1000)).isNotEqualTo(slots);
    assertThat(slots(traffic("seed=2").forCell(1), 3, 0, 1000)).isNotEqualTo(slots);
  }

  static long[] slots(Traffic traffic, int device, long from, long to) {
    return LongStream.generate(traffic.arrivals(device, from)::next)
        .takeWhile(slot -> slot < to)
        .toArray();
  }

  private static void assertFits(
      long[] slots, long start, double span, RealDistribution distribution) {
    double[] positions =
        Arrays.stream(slots).mapToDouble(slot -> (slot - start + 0.5) / span).toArray();
    assertThat(new KolmogorovSmirnovTest().kolmogorovSmirnovTest(distribution, positions))
        .isGreaterThan(SIGNIFICANCE);
  }

  private static double rate(Traffic traffic, long from, long to) {
    return (double) all(traffic, from, to).length / DEVICES / (to - from);
  }

  private static long[] all(Traffic traffic, long from, long to) {
    return IntStream.range(0, DEVICES)
        .mapToObj(device -> slots(traffic, device, from, to))
        .flatMapToLong(Arrays::stream)
        .toArray();
  }

  private static Traffic traffic(String... settings) {
    return TrafficFactory.create(Scenario.of(settings), note -> {});
  }
}
