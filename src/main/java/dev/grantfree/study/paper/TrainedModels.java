package dev.grantfree.study.paper;

import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.Schedule;
import dev.grantfree.receiver.unfolded.Model;
import dev.grantfree.receiver.unfolded.paper.PaperRecipe;
import dev.grantfree.receiver.unfolded.paper.PartialModel;
import dev.grantfree.study.Runner;
import dev.grantfree.study.Unit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;

/** The models of every system as they stood after each stage. A cohort's stage is one unit. */
final class TrainedModels {
  /** What is stored of a cohort after a stage. Folders hold its models under this name. */
  record Stage(List<PartialModel> trainees) {}

  private record Key(SystemSize system, Schedule schedule) {}

  private record Cohort(SystemPlan plan, int number, List<Schedule> schedules, Stage latest) {
    Unit<Stage> next(int depth) {
      return new Unit<>(
          "training " + plan.system().label() + " cohort " + number + " layer " + depth,
          Stage.class,
          plan.cost(schedules),
          false,
          () -> new Stage(plan.recipe().stage(schedules, latest.trainees(), Progress.NONE)));
    }
  }

  private final Map<Key, Model> models = new HashMap<>();

  private TrainedModels() {}

  static TrainedModels run(PaperPlan study, Runner runner) {
    TrainedModels trained = new TrainedModels();
    List<Cohort> cohorts = untrained(study);
    int models = cohorts.stream().mapToInt(cohort -> cohort.schedules().size()).sum();
    study.systemPlans().forEach(plan -> plan.recipe().requireRoom(models, study.layers()));
    long minutesLeft = 0;
    for (int depth = 1; depth <= study.layers(); depth++) {
      String left = minutesLeft > 1 ? " (" + minutesLeft + " min to the last)" : "";
      long start = System.nanoTime();
      String batch = "Training layer " + depth + " of " + study.layers() + left;
      cohorts = trained.advance(cohorts, depth, batch, runner);
      long layersLeft = PaperRecipe.layersIn(study.layers()) - PaperRecipe.layersIn(depth);
      minutesLeft =
          TimeUnit.NANOSECONDS.toMinutes((System.nanoTime() - start) / depth * layersLeft);
    }
    return trained;
  }

  /** The model as it stood when it had as many layers as {@code schedule}. */
  Model model(SystemSize system, Schedule schedule) {
    return Objects.requireNonNull(models.get(new Key(system, schedule)));
  }

  private List<Cohort> advance(List<Cohort> cohorts, int depth, String batch, Runner runner) {
    List<Stage> stages = runner.run(batch, cohorts.stream().map(c -> c.next(depth)).toList());
    List<Cohort> advanced = new ArrayList<>();
    for (int c = 0; c < cohorts.size(); c++) {
      Cohort cohort = cohorts.get(c);
      for (int i = 0; i < cohort.schedules().size(); i++) {
        Model model = stages.get(c).trainees().get(i).model(cohort.schedules().get(i));
        models.put(new Key(cohort.plan().system(), model.schedule()), model);
      }
      advanced.add(new Cohort(cohort.plan(), cohort.number(), cohort.schedules(), stages.get(c)));
    }
    return advanced;
  }

  private static List<Cohort> untrained(PaperPlan study) {
    List<Cohort> cohorts = new ArrayList<>();
    for (SystemPlan plan : study.systemPlans()) {
      int number = 1;
      for (List<Schedule> schedules : plan.cohorts()) {
        Stage empty = new Stage(Collections.nCopies(schedules.size(), PartialModel.WITHOUT_LAYERS));
        cohorts.add(new Cohort(plan, number++, schedules, empty));
      }
    }
    return cohorts;
  }
}
