package dev.grantfree.receiver.unfolded.layers;

import dev.grantfree.linalg.Nd4jRuntime;
import dev.grantfree.linalg.Operand;
import dev.grantfree.receiver.kernel.Equations;
import java.util.Arrays;
import java.util.List;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/**
 * The reference kernel: two dense products on ND4J, with no use of sparsity.
 *
 * <p>ND4J has no complex type, so a complex B becomes the real matrix [Re −Im; Im Re]. That acts on
 * real parts stacked on imaginary ones, which is how our planes lie already.
 */
final class ReferenceCorrelator extends Correlator {
  private final INDArray matrix;
  private final INDArray signal;
  private final INDArray residual;
  private final INDArray correlation;
  private final float[] dense;

  ReferenceCorrelator(Equations equations, int planes) {
    super(equations, planes);
    Nd4jRuntime.start();
    int parts = equations.matrix().parts();
    this.matrix = realForm((Operand) equations.matrix());
    this.signal = zeros(parts * devices, planes / parts);
    this.residual = zeros(parts * rows, planes / parts);
    this.correlation = zeros(parts * devices, planes / parts);
    this.dense = new float[planes * devices];
  }

  @Override
  void correlate(List<Iterate> group, float[] out) {
    for (int i = 0; i < group.size(); i++) {
      Iterate iterate = group.get(i);
      Arrays.fill(dense, 0);
      iterate.signal.addTo(1, dense, 0, devices);
      signal.data().asNioFloat().put(0, dense);
      residual
          .data()
          .asNioFloat()
          .put(0, targets, iterate.observation * planes * rows, planes * rows);

      Nd4j.gemm(matrix, signal, residual, false, false, -1, 1);
      Nd4j.gemm(matrix, residual, correlation, true, false, equations.weight(), 0);

      iterate.correlationStart = i * dense.length;
      correlation.data().asNioFloat().get(0, out, iterate.correlationStart, dense.length);
      iterate.residualEnergy =
          equations.weight() * Math.pow(Nd4j.getBlasWrapper().level1().nrm2(residual), 2);
      iterate.work += 2 * productWork(devices);
    }
  }

  private static INDArray realForm(Operand source) {
    int rows = source.rows();
    int columns = source.columns();
    int parts = source.parts();
    float[] values = new float[Math.multiplyExact(parts * rows, parts * columns)];
    int at = 0;
    for (int column = 0; column < parts * columns; column++) {
      for (int row = 0; row < parts * rows; row++) {
        int block = row / rows - column / columns;
        float value = source.entry(row % rows, column % columns, Math.abs(block));
        values[at++] = block < 0 ? -value : value;
      }
    }
    INDArray matrix = zeros(parts * rows, parts * columns);
    matrix.data().asNioFloat().put(0, values);
    return matrix;
  }

  private static INDArray zeros(int rows, int columns) {
    return Nd4j.create(DataType.FLOAT, new long[] {rows, columns}, 'f');
  }
}
