package dev.grantfree.testing;

import dev.grantfree.core.Matrix;
import dev.grantfree.receiver.kernel.SketchKind;
import dev.grantfree.receiver.unfolded.model.Model;
import dev.grantfree.receiver.unfolded.model.ThresholdRule;
import org.apache.commons.math3.complex.Complex;

/** The paper's iteration, written down as it stands there, in doubles. */
public final class PlainPsista {
  private PlainPsista() {}

  /** The estimate after all layers. {@code sketch} is S, unless the model uses row blocks. */
  public static PlainMatrix run(Model model, Matrix pilots, Matrix sketch, Matrix observation) {
    PlainMatrix a = PlainMatrix.of(pilots);
    PlainMatrix y = PlainMatrix.of(observation);
    PlainMatrix x = PlainMatrix.of(pilots.columns(), observation.columns(), (i, j) -> Complex.ZERO);
    int period = model.schedule().period();
    int sketched = 0;
    for (int t = 1; t <= model.eta().length; t++) {
      PlainMatrix residual = y.minus(a.times(x));
      PlainMatrix back = residual;
      if (period == 0 || (t - 1) % period != 0) {
        PlainMatrix s =
            model.schedule().sketch() == SketchKind.ROW_BLOCKS
                ? rowBlock(sketched++, model.schedule().sketchSize(), a.rows())
                : PlainMatrix.of(sketch);
        residual = s.times(residual);
        back = s.adjoint().times(residual);
      }
      double eta = model.eta()[t - 1];
      double scale = model.threshold() == ThresholdRule.FIXED ? 1 : eta * residual.norm();
      x = shrink(x.plus(a.adjoint().times(back).times(eta)), model.lambda()[t - 1] * scale);
    }
    return x;
  }

  private static PlainMatrix shrink(PlainMatrix z, double threshold) {
    return PlainMatrix.of(
        z.rows(),
        z.columns(),
        (i, j) ->
            z.rowNorm(i) > threshold
                ? z.entries()[i][j].multiply(1 - threshold / z.rowNorm(i))
                : Complex.ZERO);
  }

  private static PlainMatrix rowBlock(int turn, int l, int m) {
    int first = Math.min(turn % ((m + l - 1) / l) * l, m - l);
    return PlainMatrix.of(
        l, m, (i, j) -> new Complex(j == first + i ? Math.sqrt((double) m / l) : 0));
  }
}
