package dev.grantfree.study.sweep;

import dev.grantfree.adapt.controller.OverloadWarnings;
import dev.grantfree.core.Text;
import dev.grantfree.measure.FalseAlarmCheck;
import dev.grantfree.measure.Measures;
import dev.grantfree.measure.stats.Interval;
import dev.grantfree.view.html.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Names the points whose figures would mislead without a remark. */
final class PointWarnings {
  private static final int MOST_NAMED = 5;

  private PointWarnings() {}

  static List<String> of(List<MeasuredPoint> points) {
    Function<Point, String> names =
        Labels.inTable(points.stream().map(MeasuredPoint::point).toList());
    Function<MeasuredPoint, String> name = measured -> names.apply(measured.point());
    List<String> warnings = new ArrayList<>();
    some(
            points,
            MeasuredPoint::hasTooManyFalseAlarms,
            m -> name.apply(m) + ": " + Units.percent(m.get(Measures.FALSE_ALARM).value()))
        .ifPresent(
            where ->
                warnings.add(
                    "Warning: false alarms are clearly over twice receiver.false-alarm at "
                        + where
                        + ". There "
                        + FalseAlarmCheck.EXPLANATION
                        + "; compare by missed-at-false-alarm."));
    Labels.group(points, m -> m.point().workload().notWeightedWith().orElse("")).keySet().stream()
        .filter(obstacle -> !obstacle.isEmpty())
        .forEach(
            obstacle ->
                some(
                        points,
                        m -> m.point().workload().notWeightedWith().equals(Optional.of(obstacle)),
                        name)
                    .ifPresent(
                        where ->
                            warnings.add(
                                "Warning: misses cannot be weighted with "
                                    + obstacle
                                    + ", so they are only counted at "
                                    + where
                                    + ".")));
    some(points, MeasuredPoint::hasUnevenWeights, name)
        .ifPresent(
            where ->
                warnings.add(
                    "Warning: the weighted misses are too few or too uneven to trust at "
                        + where
                        + ", so a rate without "
                        + Interval.WEIGHTED_MARK
                        + " is counted there. More slots may help."));
    some(points, m -> !m.workIsKnown() && !m.get(Measures.ON_TIME).known(), name)
        .ifPresent(
            where ->
                warnings.add(
                    "Warning: the detector's work is not known at "
                        + where
                        + ", so it is not on the front by work; "
                        + OverloadWarnings.STATE_THE_WORK
                        + "."));
    some(points, MeasuredPoint::latencyIsMadeUp, name)
        .ifPresent(
            where ->
                warnings.add(
                    "Warning: the detector's work is not known at "
                        + where
                        + ". The virtual clock charges it one product with the pilots, so it may look too quick, and is not on the front; "
                        + OverloadWarnings.STATE_THE_WORK
                        + ", or set clock = real-time."));
    some(
            points,
            m -> !m.otherChoices().isEmpty(),
            m -> name.apply(m) + ": " + String.join(" or ", m.otherChoices()))
        .ifPresent(
            where ->
                warnings.add(
                    "In validation, another configuration did clearly better than the most thorough, and "
                        + Notes.CHOICE
                        + " it, at "
                        + where
                        + "."));
    return warnings;
  }

  /** Such as "2 of 6 points (Mine, SNR=0 dB; Mine, SNR=5 dB)"; empty if there are none. */
  private static Optional<String> some(
      List<MeasuredPoint> all,
      Predicate<MeasuredPoint> affected,
      Function<MeasuredPoint, String> name) {
    List<String> names = all.stream().filter(affected).map(name).toList();
    return names.isEmpty()
        ? Optional.empty()
        : Optional.of(
            Text.format(
                "%d of %d points (%s%s)",
                names.size(),
                all.size(),
                names.stream().limit(MOST_NAMED).collect(Collectors.joining("; ")),
                names.size() > MOST_NAMED ? "; ..." : ""));
  }
}
