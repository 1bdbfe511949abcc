package dev.grantfree.receiver.unfolded.paper;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasColMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_sgemm;

import dev.grantfree.core.Matrix;
import java.nio.FloatBuffer;
import org.bytedeco.javacpp.FloatPointer;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.memory.MemoryWorkspace;
import org.nd4j.linalg.api.memory.conf.WorkspaceConfiguration;
import org.nd4j.linalg.api.memory.enums.LearningPolicy;
import org.nd4j.linalg.api.memory.enums.SpillPolicy;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.factory.Nd4j;

/** A real, column-major ND4J array, valid while the workspace that it was made in is open. */
final class OffHeap {
  private static final String WORKSPACE = "grantfree-mini-batch";
  private static final WorkspaceConfiguration GROWING =
      WorkspaceConfiguration.builder()
          .policyLearning(LearningPolicy.FIRST_LOOP)
          .policySpill(SpillPolicy.REALLOCATE)
          .build();

  private final INDArray array;

  OffHeap(int rows, int columns) {
    this.array = Nd4j.createUninitialized(DataType.FLOAT, new long[] {rows, columns}, 'f');
  }

  /** A column for each plane. */
  static OffHeap of(Matrix source) {
    OffHeap copy = new OffHeap(source.rows(), source.planes());
    copy.floats().put(source.data());
    return copy;
  }

  /** This thread's reused memory. Without it, ND4J frees arrays only after a collection. */
  static MemoryWorkspace openWorkspace() {
    return Nd4j.getWorkspaceManager().getAndActivateWorkspace(GROWING, WORKSPACE);
  }

  static void releaseWorkspace() {
    Nd4j.getWorkspaceManager()
        .destroyWorkspace(
            Nd4j.getWorkspaceManager().getWorkspaceForCurrentThread(GROWING, WORKSPACE));
  }

  /** The entries, from the first on. */
  FloatBuffer floats() {
    return array.data().asNioFloat().duplicate().rewind();
  }

  /**
   * Sets the first {@code columns} columns to those of {@code left × right}, or of {@code leftᵀ ×
   * right}. It calls ND4J's BLAS itself: in a small cell, {@code Nd4j.gemm} spends longer on
   * preparing the call than on the product.
   */
  void setProduct(OffHeap left, boolean transposed, OffHeap right, int columns) {
    int rows = array.rows();
    int inner = right.array.rows();
    cblas_sgemm(
        CblasColMajor,
        transposed ? CblasTrans : CblasNoTrans,
        CblasNoTrans,
        rows,
        columns,
        inner,
        1,
        left.pointer(),
        left.array.rows(),
        right.pointer(),
        inner,
        0,
        pointer(),
        rows);
  }

  private FloatPointer pointer() {
    return new FloatPointer(array.data().addressPointer());
  }
}
