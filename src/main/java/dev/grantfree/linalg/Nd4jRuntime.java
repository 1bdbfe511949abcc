package dev.grantfree.linalg;

import dev.grantfree.core.BadInputException;
import org.nd4j.common.config.ND4JSystemProperties;
import org.nd4j.linalg.factory.Nd4j;
import org.nd4j.nativeblas.NativeOpsHolder;

/** Starts ND4J quietly and on one thread; left alone, it takes every core from the slot path. */
public final class Nd4jRuntime {
  private Nd4jRuntime() {}

  /** To be called by each thread before it uses ND4J, as OpenMP keeps its setting by thread. */
  public static synchronized void start() {
    System.getProperties().putIfAbsent(ND4JSystemProperties.LOG_INITIALIZATION, "false");
    try {
      Nd4j.getEnvironment().setMaxMasterThreads(1);
    } catch (LinkageError absent) {
      throw new BadInputException(
          "receiver.kernel = reference, trainer.recipe = paper and the paper's studies need ND4J's native code, which did not load. The Python wheel leaves it out: install a checkout with 'pip install -e .', or add the archive's lib/* to CLASSPATH.",
          absent);
    }
    Nd4j.getEnvironment().setMaxThreads(1);
    Nd4j.factory().blas().setMaxThreads(1);
    NativeOpsHolder.getInstance().getDeviceNativeOps().setOmpNumThreads(1);
  }
}
