package dev.grantfree.cell.access;

import akka.actor.typed.Behavior;
import akka.actor.typed.BehaviorInterceptor;
import akka.actor.typed.TypedActorContext;
import akka.actor.typed.javadsl.Behaviors;
import dev.grantfree.adapt.trainer.TrainingRequest;
import dev.grantfree.adapt.trainer.TrainingResult;
import java.util.function.Function;

/** A trainer whose actor throws when it is sent {@link #CRASH}. */
public final class CrashingTrainer extends BehaviorInterceptor<Trainer.Command, Trainer.Command> {

  public static final Trainer.Command CRASH = new Trainer.Train(null, null);

  private CrashingTrainer() {
    super(Trainer.Command.class);
  }

  public static Behavior<Trainer.Command> create(Function<TrainingRequest, TrainingResult> work) {
    return Trainer.restarting(
        Behaviors.intercept(CrashingTrainer::new, Trainer.unsupervised(work)));
  }

  @Override
  public Behavior<Trainer.Command> aroundReceive(
      TypedActorContext<Trainer.Command> context,
      Trainer.Command message,
      ReceiveTarget<Trainer.Command> target) {
    if (message.equals(CRASH)) {
      throw new IllegalStateException("the trainer was told to crash");
    }
    return target.apply(context, message);
  }
}
