package dev.grantfree.recover;

import dev.grantfree.core.Matrix;
import dev.grantfree.io.matrix.MatrixWriter;
import dev.grantfree.io.matrix.NumericArray;
import dev.grantfree.io.matrix.PagedArray;
import dev.grantfree.radio.Knowledge;
import dev.grantfree.radio.Transmission;
import dev.grantfree.radio.Uplink;
import dev.grantfree.scenario.Scenario;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The first {@code count} slots that a study of the scenario tests on, with their truth. */
public record DataSet(Scenario scenario, int count) {
  /** Writes it slot by slot, and returns the arrays written. */
  public List<PagedArray> write(Path file) {
    Uplink uplink = scenario.cell().uplink(scenario.seed());
    Knowledge known = new Knowledge(uplink, scenario.conditions());
    int columns = uplink.columns();
    IntFunction<Transmission> slot = index -> scenario.testSlot(uplink, index);
    double[] gains =
        IntStream.range(0, columns * uplink.points())
            .mapToDouble(i -> known.power(i % columns, i / columns))
            .toArray();
    List<PagedArray> arrays = new ArrayList<>();
    arrays.add(
        new PagedArray(
            "A",
            new int[] {uplink.pilotLength(), columns},
            uplink.complex(),
            columns,
            column -> NumericArray.of("A", uplink.pilots().select(new int[] {column}))));
    arrays.add(perAntenna("Y", uplink.pilotLength(), index -> slot.apply(index).observation()));
    arrays.add(perAntenna("X", columns, index -> signal(uplink, slot.apply(index))));
    arrays.add(perSender("active", uplink, 0, column -> 1));
    if (uplink.layout().delays() > 1) {
      arrays.add(perSender("delays", uplink, -1, uplink.layout()::delayOf));
    }
    arrays.add(
        uplink.points() == 1
            ? real("gains", gains, columns)
            : real("gains", gains, columns, uplink.points()));
    arrays.add(real("noise_variance", new double[] {known.conditions().noiseVariance()}));
    MatrixWriter.write(file, arrays);
    return arrays;
  }

  private PagedArray perAntenna(String name, int rows, IntFunction<Matrix> page) {
    int antennas = scenario.cell().antennas();
    int[] shape = antennas == 1 ? new int[] {rows, count} : new int[] {rows, antennas, count};
    return new PagedArray(
        name,
        shape,
        scenario.cell().complex(),
        count,
        index -> NumericArray.of(name, page.apply(index)));
  }

  private static PagedArray real(String name, double[] values, int... shape) {
    return PagedArray.of(name, new NumericArray(name, shape, values, new double[0]));
  }

  private static Matrix signal(Uplink uplink, Transmission slot) {
    Matrix signal = Matrix.zeros(uplink.columns(), uplink.antennas(), uplink.complex());
    slot.signal().writeTo(signal);
    return signal;
  }

  /** A number for each device and slot, which follows from a sender's column. */
  private PagedArray perSender(
      String name, Uplink uplink, double silent, IntToDoubleFunction ofColumn) {
    return new PagedArray(
        name,
        new int[] {uplink.devices(), count},
        false,
        count,
        index -> {
          NumericArray page = NumericArray.zeros(name, false, uplink.devices());
          Arrays.fill(page.real(), silent);
          for (int column : scenario.testSlot(uplink, index).signal().support()) {
            page.real()[uplink.layout().deviceOf(column)] = ofColumn.applyAsDouble(column);
          }
          return page;
        });
  }
}
