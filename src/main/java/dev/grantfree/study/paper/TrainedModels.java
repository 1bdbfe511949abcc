package dev.grantfree.study.paper;

import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.unfolded.model.Model;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.receiver.unfolded.paper.PaperRecipe;
import dev.grantfree.receiver.unfolded.paper.PartialModel;
import dev.grantfree.study.Runner;
import dev.grantfree.study.WorkUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

/** The models of one system as they stood after each stage. A cohort's stage is one unit. */
final class TrainedModels {

  /** What is stored of a cohort after a stage. Folders hold its models under this name. */
  record Stage(List<PartialModel> trainees) {}

  private record Key(Replication replication, Schedule schedule) {}

  private record Cohort(
      Replication replication, int number, List<Schedule> schedules, Stage latest) {
    WorkUnit<Stage> next(int depth) {
      SystemPlan plan = replication.plan();
      return new WorkUnit<>(
          replication.key(
              "training " + plan.system().label() + " cohort " + number + " layer " + depth),
          Stage.class,
          plan.cost(schedules),
          false,
          () -> new Stage(replication.recipe().stage(schedules, latest.trainees(), Progress.NONE)));
    }
  }

  private final SystemPlan plan;
  private final Map<Key, Model> models = new HashMap<>();

  private TrainedModels(SystemPlan plan) {
    this.plan = plan;
  }

  /** Refuses a system whose trainings would not fit in the heap side by side. */
  static void requireRoom(SystemPlan plan) {
    int atOnce = Math.min(plan.study().replications(), Runtime.getRuntime().availableProcessors());
    plan.replications().get(0).recipe().requireRoom(atOnce * plan.trained().size(), plan.layers());
  }

  static TrainedModels run(SystemPlan plan, Runner runner) {
    TrainedModels trained = new TrainedModels(plan);
    List<Cohort> cohorts = untrained(plan);
    String system = plan.study().systems().size() > 1 ? ", " + plan.system().label() : "";
    long minutesLeft = 0;
    for (int depth = 1; depth <= plan.layers(); depth++) {
      String left = minutesLeft > 1 ? " (" + minutesLeft + " min to the last)" : "";
      long start = System.nanoTime();
      String batch = "Training layer " + depth + " of " + plan.layers() + system + left;
      cohorts = trained.advance(cohorts, depth, batch, runner);
      long layersLeft = PaperRecipe.layersIn(plan.layers()) - PaperRecipe.layersIn(depth);
      minutesLeft =
          TimeUnit.NANOSECONDS.toMinutes((System.nanoTime() - start) / depth * layersLeft);
    }
    return trained;
  }

  SystemPlan plan() {
    return plan;
  }

  /** The model as it stood when it had as many layers as {@code schedule}. */
  Model model(Replication replication, Schedule schedule) {
    return Objects.requireNonNull(models.get(new Key(replication, schedule)));
  }

  private List<Cohort> advance(List<Cohort> cohorts, int depth, String batch, Runner runner) {
    List<Stage> stages = runner.run(batch, cohorts.stream().map(c -> c.next(depth)).toList());
    List<Cohort> advanced = new ArrayList<>();
    for (int c = 0; c < cohorts.size(); c++) {
      Cohort cohort = cohorts.get(c);
      for (int i = 0; i < cohort.schedules().size(); i++) {
        Model model = stages.get(c).trainees().get(i).model(cohort.schedules().get(i));
        models.put(new Key(cohort.replication(), model.schedule()), model);
      }
      advanced.add(
          new Cohort(cohort.replication(), cohort.number(), cohort.schedules(), stages.get(c)));
    }
    return advanced;
  }

  private static List<Cohort> untrained(SystemPlan plan) {
    List<Cohort> cohorts = new ArrayList<>();
    for (Replication replication : plan.replications()) {
      int number = 1;
      for (List<Schedule> schedules : plan.cohorts()) {
        Stage empty = new Stage(Collections.nCopies(schedules.size(), PartialModel.WITHOUT_LAYERS));
        cohorts.add(new Cohort(replication, number++, schedules, empty));
      }
    }
    return cohorts;
  }
}
