package dev.grantfree.testing;

import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.ClassOrderer;
import org.junit.jupiter.api.ClassOrdererContext;

/** Starts the longest classes first, so that others use the cores while these wait. */
public final class SlowClassesFirst implements ClassOrderer {
  private static final List<String> SLOWEST_LAST =
      List.of(
          "ControlledRunTest",
          "TutorialTest",
          "RecoveryJobTest",
          "StudyFoldersTest",
          // Its nodes would take each other for lost if they started along with ThreeNodesTest's.
          "NodeLossTest",
          "PrometheusTest",
          "EveryDetectorTest",
          "BrowserTest",
          "AdmissionTest",
          "ScriptsTest",
          "ThreeNodesTest");

  @Override
  public void orderClasses(ClassOrdererContext context) {
    context
        .getClassDescriptors()
        .sort(
            Comparator.comparingInt(
                one -> -SLOWEST_LAST.indexOf(one.getTestClass().getSimpleName())));
  }
}
