package dev.grantfree.receiver.unfolded.model;

import dev.grantfree.core.Names;
import dev.grantfree.receiver.kernel.SketchKind;

/**
 * Which layers use the full matrix, and which a sketch. ISTA, Sketched ISTA and PSISTA differ only
 * in this.
 *
 * @param period P: layers 0, P, 2P, … are exact. 1 is ISTA; {@link #NEVER_EXACT} is Sketched ISTA.
 * @param sketchSize l; with P = 1 it is 0, and the kind is Gaussian, whatever was given
 * @param layers T
 */
public record Schedule(int period, SketchKind sketch, int sketchSize, int layers) {
  public static final int NEVER_EXACT = 0;

  public Schedule {
    if (period == 1) {
      sketch = SketchKind.GAUSSIAN;
      sketchSize = 0;
    }
    if (period < 0 || layers < 1 || (period != 1 && sketchSize < 1)) {
      throw new IllegalArgumentException(
          "no schedule has P=" + period + ", l=" + sketchSize + ", T=" + layers);
    }
  }

  /** Exact layers only. */
  public static Schedule exact(int layers) {
    return new Schedule(1, SketchKind.GAUSSIAN, 0, layers);
  }

  /** Layers count from 0. */
  public boolean isExact(int layer) {
    return period != NEVER_EXACT && layer % period == 0;
  }

  public boolean shortlisted() {
    return sketch == SketchKind.SHORTLIST;
  }

  public int exactLayers() {
    return period == NEVER_EXACT ? 0 : (layers - 1) / period + 1;
  }

  public Schedule withPeriod(int newPeriod) {
    return new Schedule(newPeriod, sketch, sketchSize, layers);
  }

  public Schedule withLayers(int newLayers) {
    return new Schedule(period, sketch, sketchSize, newLayers);
  }

  /** The paper's count of arithmetic operations, with dense products and real numbers. */
  public long operationCount(int devices, int pilotLength) {
    return exactLayers() * layerOperations(devices, pilotLength)
        + (layers - exactLayers()) * layerOperations(devices, sketchSize);
  }

  /** Such as "P=2 l=256 gaussian T=40"; without P if no layer is exact. */
  public String label() {
    String sketched = period == 1 ? "" : "l=" + sketchSize + " " + Names.of(sketch) + " ";
    return (period == NEVER_EXACT ? "" : "P=" + period + " ") + sketched + "T=" + layers;
  }

  private static long layerOperations(long n, long rows) {
    return 4 * rows * n + 3 * n - rows;
  }
}
