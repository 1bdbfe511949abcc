package dev.grantfree.adapter;

import dev.grantfree.api.Detection;
import dev.grantfree.api.Detector;
import dev.grantfree.core.BadInputException;
import dev.grantfree.receiver.Baseline;
import dev.grantfree.receiver.DetectorFactory;
import dev.grantfree.receiver.Prior;
import dev.grantfree.receiver.external.OwnDetector;
import dev.grantfree.receiver.external.OwnDetectors;
import dev.grantfree.receiver.external.OwnSettings;
import dev.grantfree.receiver.external.PreparedDetector;
import java.lang.reflect.Constructor;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.commons.lang3.ClassUtils;

/** Takes an algorithm's name for that of a {@link Detector} class on the class path. */
public final class JavaDetectors implements OwnDetectors.ClassFinder {

  private static final int USUAL_ITERATIONS = 40;

  @Override
  public Optional<DetectorFactory> find(String name, OwnSettings settings) {
    try {
      // Not initialised: a class that is no detector must not run because a scenario names it.
      Constructor<? extends Detector> constructor = constructorOf(ClassUtils.getClass(name, false));
      return Optional.of(
          Baseline.of(
              name,
              OwnDetectors.CLASS_SETTINGS,
              List.of(USUAL_ITERATIONS),
              (asked, belief, progress) -> {
                KnownCell cell = KnownCell.of(belief, asked.iterations(), settings.options());
                return new PreparedDetector(
                    constructor.getDeclaringClass().getName(),
                    () -> prepared(constructor.newInstance(), cell),
                    belief,
                    progress);
              },
              Prior.POINT_GAINS,
              Prior.ONE_DELAY));
    } catch (ClassNotFoundException notAClass) {
      return Optional.empty();
    } catch (LinkageError e) {
      throw new BadInputException("the class " + name + " cannot be loaded: " + e, e);
    }
  }

  private static OwnDetector prepared(Detector detector, KnownCell cell) {
    detector.prepare(cell);
    return (observation, slot, first) -> {
      if (first) {
        detector.reset();
      }
      Detection found =
          Objects.requireNonNull(
              detector.detect(KnownCell.toApi(observation)), "detect() returned null");
      return new OwnDetector.DetectorOutput(
          found.scores(), found.signal().map(KnownCell::fromApi), found.work());
    };
  }

  private static Constructor<? extends Detector> constructorOf(Class<?> type) {
    if (!Detector.class.isAssignableFrom(type)) {
      throw new BadInputException(
          "the class " + type.getName() + " does not implement " + Detector.class.getName());
    }
    String needs =
        "the detector "
            + type.getName()
            + " must be a public class, not abstract, with a public constructor without arguments";
    if (!Modifier.isPublic(type.getModifiers()) || Modifier.isAbstract(type.getModifiers())) {
      throw new BadInputException(needs);
    }
    try {
      return type.asSubclass(Detector.class).getConstructor();
    } catch (NoSuchMethodException e) {
      throw new BadInputException(needs, e);
    }
  }
}
