package dev.grantfree.cluster.node;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.javadsl.Behaviors;
import akka.cluster.ClusterEvent;
import akka.cluster.MemberStatus;
import akka.cluster.sharding.typed.ShardingMessageExtractor;
import akka.cluster.sharding.typed.javadsl.ClusterSharding;
import akka.cluster.sharding.typed.javadsl.Entity;
import akka.cluster.sharding.typed.javadsl.EntityTypeKey;
import akka.cluster.typed.Cluster;
import dev.grantfree.cluster.protocol.Endpoint;
import dev.grantfree.cluster.protocol.Reply;
import dev.grantfree.cluster.protocol.Request;
import java.util.List;
import java.util.stream.StreamSupport;

/**
 * A node's guardian, and the one actor whose address outsiders know. It hands requests to sharding.
 */
final class NodeGuardian {
  private static final EntityTypeKey<Request.ForJob> JOBS =
      EntityTypeKey.create(Request.ForJob.class, "job");

  private NodeGuardian() {}

  static Behavior<Request> create(NodeResources resources, String build) {
    return Behaviors.setup(
        context -> {
          Cluster cluster = Cluster.get(context.getSystem());
          context.spawn(MajorityRule.create(), "majority-rule");
          String node = Endpoint.of(cluster.selfMember().address()).toString();
          ActorRef<Request.ForJob> region =
              ClusterSharding.get(context.getSystem())
                  .init(
                      Entity.of(JOBS, entity -> JobActor.create(resources, node))
                          // Uploads are written to disk.
                          .withEntityProps(DispatcherSelector.blocking())
                          .withMessageExtractor(new ByTicket()));
          return Behaviors.receive(Request.class)
              .onMessage(
                  Request.Hello.class,
                  hello -> {
                    hello.replyTo().tell(new Reply.Roster(build, workingNodes(cluster)));
                    return Behaviors.same();
                  })
              .onMessage(
                  Request.ForJob.class,
                  request -> {
                    region.tell(request);
                    return Behaviors.same();
                  })
              .build();
        });
  }

  private static List<String> workingNodes(Cluster cluster) {
    ClusterEvent.CurrentClusterState state = cluster.state();
    return StreamSupport.stream(state.getMembers().spliterator(), false)
        .filter(
            member ->
                member.status().equals(MemberStatus.up())
                    && !state.getUnreachable().contains(member))
        .map(member -> Endpoint.of(member.address()).toString())
        .toList();
  }

  private static final class ByTicket
      extends ShardingMessageExtractor<Request.ForJob, Request.ForJob> {
    @Override
    public String entityId(Request.ForJob request) {
      return request.ticket().shard() + "_" + request.ticket().id();
    }

    @Override
    public String shardId(String entityId) {
      return entityId.substring(0, entityId.indexOf('_'));
    }

    @Override
    public Request.ForJob unwrapMessage(Request.ForJob request) {
      return request;
    }
  }
}
