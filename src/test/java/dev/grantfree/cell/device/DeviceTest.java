package dev.grantfree.cell.device;

import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.testkit.typed.javadsl.BehaviorTestKit;
import akka.actor.testkit.typed.javadsl.TestInbox;
import dev.grantfree.cell.Cells;
import dev.grantfree.cell.device.Device.Answer;
import dev.grantfree.cell.device.Device.Wake;
import dev.grantfree.traffic.Arrivals;
import dev.grantfree.traffic.Traffic;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class DeviceTest {
  private static final int BACKOFF = 4;

  private final TestInbox<Answer> station = TestInbox.create();
  private final BehaviorTestKit<Wake> device =
      BehaviorTestKit.create(
          Device.create(
              7,
              new Device.Common(
                  station.getRef(),
                  TestInbox.<Device.Crashed>create().getRef(),
                  1,
                  rng -> 1 + rng.nextInt(BACKOFF),
                  3)));

  @Test
  void booksItsFirstPacketAtTheRollCall() {
    assertThat(wake(Wake.ROLL_CALL, packetsAt(12)))
        .isEqualTo(new Answer(7, null, 12, 12, 0, List.of(), List.of()));
  }

  @Test
  void sendsOnePacketASlotAndCountsThoseThatOverflowItsQueue() {
    Traffic traffic = packetsAt(5, 5, 5, 5, 5);
    Packet packet = new Packet(7, 5, 5, 0, 0, null);

    assertThat(wake(5, traffic))
        .isEqualTo(
            new Answer(
                7, packet, 6, Arrivals.NEVER, 5, List.of(packet, packet), List.of(packet, packet)));
    assertThat(wake(6, traffic))
        .isEqualTo(new Answer(7, packet, 7, Arrivals.NEVER, 0, List.of(), List.of(packet)));
    assertThat(wake(7, traffic))
        .isEqualTo(new Answer(7, packet, Arrivals.NEVER, Arrivals.NEVER, 0, List.of(), List.of()));
  }

  @Test
  void retriesAfterEachBackOffThatIsAllowedAndNoOther() {
    Traffic traffic = packetsAt();
    Set<Long> waits = new HashSet<>();
    for (long slot = 10; slot < 1000; slot += 10) {
      long retry = wake(slot, traffic, new Packet(7, 2, 2, 1, 0, null)).nextWake();
      waits.add(retry - slot);
      assertThat(wake(retry, traffic).sent()).isEqualTo(new Packet(7, 2, retry, 2, 0, null));
    }
    assertThat(waits).containsExactlyInAnyOrder(1L, 2L, 3L, 4L);
  }

  @Test
  void sendsANewPacketWhileAnotherBacksOff() {
    Answer answer = wake(20, packetsAt(20), new Packet(7, 2, 2, 0, 0, null));

    assertThat(answer.sent()).isEqualTo(new Packet(7, 20, 20, 0, 0, null));
    assertThat(answer.held()).hasSize(1);
  }

  @Test
  void drawsItsArrivalsAnewWhenTheTrafficChanges() {
    wake(Wake.ROLL_CALL, packetsAt(100));

    assertThat(wake(10, packetsAt(3, 30)).nextWake()).isEqualTo(30);
  }

  private Answer wake(long slot, Traffic traffic, Packet... lost) {
    device.run(new Wake(slot, traffic, List.of(lost), true));
    return station.receiveMessage();
  }

  private static Traffic packetsAt(long... slots) {
    return Cells.following((seed, id, from) -> Cells.arrivalsAt(from, slots));
  }
}
