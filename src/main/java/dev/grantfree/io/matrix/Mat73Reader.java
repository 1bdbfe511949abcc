package dev.grantfree.io.matrix;

import dev.grantfree.core.BadInputException;
import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import java.io.IOException;
import java.lang.reflect.Array;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;

/** Reads MAT v7.3, which is HDF5 with MATLAB's attributes and the dimensions reversed. */
final class Mat73Reader {
  private static final Pattern NUMERIC_CLASS = Pattern.compile("double|single|logical|u?int\\d+");

  /** The HDF5 library unpacks a variable into one array of bytes. */
  private static final long MAX_BYTES = Integer.MAX_VALUE - 8;

  private final Path file;
  private final List<Variable> variables = new ArrayList<>();
  private int visited;

  private Mat73Reader(Path file) {
    this.file = file;
  }

  static NumericArray read(MatrixSource source) throws IOException {
    try (HdfFile hdf = new HdfFile(source.file())) {
      Mat73Reader reader = new Mat73Reader(source.file());
      reader.list(hdf, "", 0);
      return Variable.load(source, reader.variables);
    } catch (BadInputException e) {
      throw e;
    } catch (RuntimeException | StackOverflowError e) {
      // The HDF5 library meets damage with whatever exception it happens to cause.
      throw new BadInputException(source.file() + ": the MAT v7.3 file is cut off or damaged", e);
    }
  }

  private void list(Group group, String prefix, int nesting) {
    for (Node node : group) {
      Variable.checkLimits(file, ++visited, nesting);
      // Links may lead to other files; "#refs#" holds the insides of cells.
      if (node.isLink() || node.getName().startsWith("#")) {
        continue;
      }
      String name = prefix + node.getName();
      String matlabClass = String.valueOf(attribute(node, "MATLAB_class"));
      if (node instanceof Group struct && matlabClass.equals("struct")) {
        list(struct, name + ".", nesting + 1);
      } else {
        variables.add(variable(node, name, matlabClass));
      }
    }
  }

  private static Variable variable(Node node, String name, String matlabClass) {
    if (!NUMERIC_CLASS.matcher(matlabClass).matches()) {
      return Variable.other(
          name,
          switch (matlabClass) {
            case "char" -> "text";
            case "cell" -> "a cell array";
            default -> "an object";
          });
    }
    if (attribute(node, "MATLAB_empty") != null) {
      return Variable.other(name, "an empty array");
    }
    if (node instanceof Group parts && attribute(node, "MATLAB_sparse") instanceof Number rows) {
      int[] shape = {rows.intValue(), (int) ((Dataset) parts.getChild("jc")).getSize() - 1};
      return Variable.numeric(name, shape, label -> sparse(label, parts, shape));
    }
    Dataset dataset = (Dataset) node;
    Variable.Loader loader = label -> dense(label, dataset);
    // The shape of a larger one may not fit an int, and must not keep the others from being read.
    return dataset.getSizeInBytes() > MAX_BYTES
        ? new Variable(name, "2 GB or more", Variable.Kind.ARRAY, loader)
        : Variable.numeric(name, shape(dataset), loader);
  }

  private static NumericArray sparse(String label, Group parts, int[] shape) {
    if (!(parts.getChild("data") instanceof Dataset data)) {
      return SparseEntries.zeros(label, false, shape);
    }
    NumericArray values = dense(label, data);
    double[] rows = dense(label, (Dataset) parts.getChild("ir")).real();
    double[] starts = dense(label, (Dataset) parts.getChild("jc")).real();
    double[] columns = SparseEntries.expand(label, starts, rows.length);
    return new SparseEntries(rows, columns, values.real(), values.imaginary())
        .toDense(label, shape[0], shape[1]);
  }

  private static NumericArray dense(String label, Dataset dataset) {
    if (dataset.getSizeInBytes() > MAX_BYTES) {
      throw BadInputException.formatted(
          "%s: its %s MB are past the limit for a variable in MAT v7.3, which is just under 2 GB; save it as single, or as .npy",
          label, dataset.getSizeInBytes() >> 20);
    }
    NumericArray array = NumericArray.zeros(label, dataset.isCompound(), shape(dataset));
    if (array.complex()) {
      Map<?, ?> parts = (Map<?, ?>) dataset.getData();
      flatten(parts.get("real"), array.real(), 0);
      flatten(parts.get("imag"), array.imaginary(), 0);
    } else {
      flatten(dataset.getDataFlat(), array.real(), 0);
    }
    return array;
  }

  /** Copies nested arrays of any number type, and returns the next free position. */
  private static int flatten(@Nullable Object values, double[] target, int position) {
    if (values instanceof Number number) {
      target[position] = number.doubleValue();
      return position + 1;
    }
    if (values instanceof double[] doubles) {
      System.arraycopy(doubles, 0, target, position, doubles.length);
      return position + doubles.length;
    }
    int next = position;
    for (int i = 0; i < Array.getLength(values); i++) {
      next = flatten(Array.get(values, i), target, next);
    }
    return next;
  }

  private static int[] shape(Dataset dataset) {
    int[] shape = dataset.getDimensions().clone();
    ArrayUtils.reverse(shape);
    return shape;
  }

  private static @Nullable Object attribute(Node node, String name) {
    Attribute attribute = node.getAttribute(name);
    return attribute == null ? null : attribute.getData();
  }
}
