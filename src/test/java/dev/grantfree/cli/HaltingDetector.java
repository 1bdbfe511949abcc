package dev.grantfree.cli;

import dev.grantfree.api.Cell;
import dev.grantfree.api.Detection;
import dev.grantfree.api.Detector;
import dev.grantfree.api.Matrix;

/** Where a system property says so, ends the JVM as a kill does: at once, and with no clean-up. */
public final class HaltingDetector implements Detector {
  static final String PROPERTY = "halt-in-detector";
  static final int STATUS = 77;

  private int devices;

  @Override
  public void prepare(Cell cell) {
    if (Boolean.getBoolean(PROPERTY)) {
      Runtime.getRuntime().halt(STATUS);
    }
    devices = cell.pilots().columns();
  }

  @Override
  public Detection detect(Matrix observation) {
    return Detection.of(new double[devices]);
  }
}
