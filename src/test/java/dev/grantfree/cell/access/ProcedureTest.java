package dev.grantfree.cell.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.grantfree.cell.device.Packet;
import dev.grantfree.measure.Contention;
import dev.grantfree.scenario.Scenario;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProcedureTest {
  private static final long MILLI = 1_000_000;
  private static final int OPPORTUNITIES = 20_000;

  @ParameterizedTest
  @CsvSource({"2, 4", "10, 8", "54, 54"})
  void collisionsAndLonePreamblesFollowTheBinomialLaw(int senders, int preambles) {
    List<Contention> all =
        contend(false, senders, 0, "preambles=" + preambles, "detection=1", "grants=54");
    double other = 1 - 1.0 / preambles;
    double alone = Math.pow(other, senders - 1);
    assertThat(all.stream().mapToDouble(Contention::collisions).average().orElseThrow() / preambles)
        .isCloseTo(1 - other * alone - alone * senders / preambles, within(0.003));
    assertThat((double) answered(all).count() / OPPORTUNITIES / senders)
        .isCloseTo(alone, within(0.01));
  }

  @ParameterizedTest
  @CsvSource({"0, 0.632", "1, 0.865", "2, 0.950"})
  void aLonePreambleIsHeardMoreOftenWithEachTry(int retries, double chance) {
    assertThat((double) answered(contend(false, 1, retries)).count() / OPPORTUNITIES)
        .isCloseTo(chance, within(0.01));
  }

  @Test
  void fifteenGrantsEndFromFifteenToNineteenMillisecondsAndFavourNoDevice() {
    List<Contention> all = contend(false, 40, 0, "preambles=400", "detection=1", "repeat.chance=0");
    assertThat(answered(all.subList(0, 1)).map(nanos -> nanos / MILLI).sorted().toArray())
        .containsExactly(15, 15, 15, 16, 16, 16, 17, 17, 17, 18, 18, 18, 19, 19, 19);
    for (int sender : new int[] {0, 39}) {
      double served =
          all.stream().filter(one -> one.doneNanos()[sender] != Contention.UNANSWERED).count();
      assertThat(served / OPPORTUNITIES).isCloseTo(15.0 / 40, within(0.01));
    }
  }

  @Test
  void repeatsAndTheFallbackOfTwoStepCostWhatTheGeometricLawSays() {
    double handshake = 11 + (8 + 5) * 0.1 / 0.9;
    assertThat(answered(contend(false, 1, 0, "detection=1")).average().orElseThrow() / MILLI)
        .isCloseTo(4 + handshake, within(0.1));
    assertThat(answered(contend(true, 1, 0, "detection=1")).average().orElseThrow() / MILLI)
        .isCloseTo(4 + 0.1 * handshake, within(0.1));
  }

  private static List<Contention> contend(
      boolean twoStep, int senders, int retries, String... settings) {
    Scenario scenario =
        Scenario.of(Stream.of(settings).map(setting -> "access." + setting).toArray(String[]::new));
    Procedure procedure = new Procedure(scenario.access().procedure(), twoStep);
    List<Packet> sent =
        IntStream.range(0, senders)
            .mapToObj(device -> new Packet(device, 0, 0, retries, 0, null))
            .toList();
    return IntStream.range(0, OPPORTUNITIES)
        .mapToObj(seed -> procedure.contend(sent, seed).contention())
        .toList();
  }

  private static LongStream answered(List<Contention> all) {
    return all.stream()
        .flatMapToLong(one -> LongStream.of(one.doneNanos()))
        .filter(nanos -> nanos != Contention.UNANSWERED);
  }
}
