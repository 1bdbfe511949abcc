package dev.grantfree.cluster.node;

import akka.actor.Address;
import akka.actor.typed.Behavior;
import akka.actor.typed.javadsl.Behaviors;
import akka.actor.typed.javadsl.TimerScheduler;
import akka.cluster.Cluster;
import akka.cluster.ClusterEvent;
import akka.cluster.Member;
import akka.cluster.MemberStatus;
import akka.cluster.typed.Subscribe;
import akka.remote.FailureDetectorRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.StreamSupport;

/**
 * Once losses have ceased, a node that is with the majority puts the lost nodes out of the cluster,
 * and any other stops itself. Akka 2.6's split-brain resolver has the same rule, but stops every
 * node if one that has reported a loss is then lost too, and no setting prevents that.
 */
final class MajorityRule {
  private static final String WAIT = "akka.cluster.split-brain-resolver.stable-after";

  private enum RuleMessage {
    REACHABILITY_CHANGED,
    DECIDE
  }

  private MajorityRule() {}

  static Behavior<?> create() {
    return Behaviors.<RuleMessage>setup(
        context -> {
          Duration wait = context.getSystem().settings().config().getDuration(WAIT);
          Cluster cluster = Cluster.get(context.getSystem());
          akka.cluster.typed.Cluster.get(context.getSystem())
              .subscriptions()
              .tell(
                  Subscribe.create(
                      context.messageAdapter(
                          ClusterEvent.ReachabilityEvent.class,
                          event -> RuleMessage.REACHABILITY_CHANGED),
                      ClusterEvent.ReachabilityEvent.class));
          return Behaviors.withTimers(timers -> watching(cluster, timers, wait));
        });
  }

  /**
   * Whether the members that are not lost may go on. At a tie, the side with the first one does.
   */
  static <T> boolean restGoOn(List<T> members, Set<T> lost) {
    long gone = members.stream().filter(lost::contains).count();
    return gone == 0
        || 2 * gone < members.size()
        || (2 * gone == members.size() && !lost.contains(members.get(0)));
  }

  private static Behavior<RuleMessage> watching(
      Cluster cluster, TimerScheduler<RuleMessage> timers, Duration wait) {
    return Behaviors.receiveMessage(
        message -> {
          ClusterEvent.CurrentClusterState state = cluster.state();
          if (message == RuleMessage.DECIDE) {
            decide(cluster, state);
          }
          if (message == RuleMessage.REACHABILITY_CHANGED || !state.getUnreachable().isEmpty()) {
            timers.startSingleTimer(RuleMessage.DECIDE, wait);
          }
          return Behaviors.same();
        });
  }

  private static void decide(Cluster cluster, ClusterEvent.CurrentClusterState state) {
    // One broken link marks both its ends as unreachable, also for the nodes that still hear them.
    FailureDetectorRegistry<Address> heartbeats = cluster.failureDetector();
    Set<Address> lost =
        state.getUnreachable().stream()
            .map(Member::address)
            .filter(node -> !(heartbeats.isMonitoring(node) && heartbeats.isAvailable(node)))
            .collect(Collectors.toSet());
    List<Address> byAddress =
        StreamSupport.stream(state.getMembers().spliterator(), false)
            .filter(
                member ->
                    Set.of(MemberStatus.up(), MemberStatus.leaving()).contains(member.status()))
            .map(Member::address)
            .toList();
    if (restGoOn(byAddress, lost)) {
      lost.forEach(cluster::down);
    } else {
      cluster.down(cluster.selfAddress());
    }
  }
}
