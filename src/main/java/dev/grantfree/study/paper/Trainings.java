package dev.grantfree.study.paper;

import dev.grantfree.receiver.Progress;
import dev.grantfree.receiver.Schedule;
import dev.grantfree.receiver.unfolded.Model;
import dev.grantfree.receiver.unfolded.paper.PaperRecipe;
import dev.grantfree.receiver.unfolded.paper.Trainee;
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
final class Trainings {
  /** What is stored of a cohort after a stage. */
  record Stage(List<Trainee> trainees) {}

  private record Key(SystemSize system, Schedule schedule) {}

  private record Cohort(Lineup lineup, int number, List<Schedule> schedules, Stage latest) {
    Unit<Stage> next(int depth) {
      return new Unit<>(
          "training " + lineup.system().label() + " cohort " + number + " layer " + depth,
          Stage.class,
          lineup.cost(schedules),
          false,
          () -> new Stage(lineup.recipe().stage(schedules, latest.trainees(), Progress.NONE)));
    }
  }

  private final Map<Key, Model> models = new HashMap<>();

  private Trainings() {}

  static Trainings run(PaperPlan plan, Runner runner) {
    Trainings trainings = new Trainings();
    List<Cohort> cohorts = untrained(plan);
    int models = cohorts.stream().mapToInt(cohort -> cohort.schedules().size()).sum();
    plan.lineups().forEach(lineup -> lineup.recipe().requireRoom(models, plan.layers()));
    long minutesLeft = 0;
    for (int depth = 1; depth <= plan.layers(); depth++) {
      String left = minutesLeft > 1 ? " (" + minutesLeft + " min to the last)" : "";
      long start = System.nanoTime();
      cohorts =
          trainings.advance(
              cohorts, depth, "Training layer " + depth + " of " + plan.layers() + left, runner);
      long layersLeft = PaperRecipe.layersIn(plan.layers()) - PaperRecipe.layersIn(depth);
      minutesLeft =
          TimeUnit.NANOSECONDS.toMinutes((System.nanoTime() - start) / depth * layersLeft);
    }
    return trainings;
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
        models.put(new Key(cohort.lineup().system(), model.schedule()), model);
      }
      advanced.add(new Cohort(cohort.lineup(), cohort.number(), cohort.schedules(), stages.get(c)));
    }
    return advanced;
  }

  private static List<Cohort> untrained(PaperPlan plan) {
    List<Cohort> cohorts = new ArrayList<>();
    for (Lineup lineup : plan.lineups()) {
      int number = 1;
      for (List<Schedule> schedules : lineup.cohorts()) {
        Stage empty = new Stage(Collections.nCopies(schedules.size(), Trainee.WITHOUT_LAYERS));
        cohorts.add(new Cohort(lineup, number++, schedules, empty));
      }
    }
    return cohorts;
  }
}
