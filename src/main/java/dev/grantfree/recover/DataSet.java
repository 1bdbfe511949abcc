package dev.grantfree.recover;

import dev.grantfree.core.Matrix;
import dev.grantfree.io.matrix.MatrixWriter;
import dev.grantfree.io.matrix.NumericArray;
import dev.grantfree.io.matrix.PagedArray;
import dev.grantfree.link.TrueUplink;
import dev.grantfree.radio.Dimensions;
import dev.grantfree.radio.Transmission;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.scenario.SlotSequence;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Slots of a scenario, with their truth.
 *
 * @param training false for the first {@code count} slots that a study tests on, true for others
 * @param sequence whether the slots follow each other, or are independent
 */
public record DataSet(Scenario scenario, int count, boolean training, boolean sequence) {
  /** Writes it slot by slot, and returns the arrays written. */
  public List<PagedArray> write(Path file) {
    TrueUplink truth = scenario.trueUplink(scenario.cell().drawPilots(scenario.seed()));
    Dimensions dimensions = truth.dimensions();
    int columns = dimensions.columns();
    IntFunction<Transmission> slot =
        sequence ? new SlotSequence(scenario, truth, training)::slot : index -> slot(truth, index);
    double power = scenario.conditions().signalPower();
    double[] gains =
        IntStream.range(0, columns * dimensions.points())
            .mapToDouble(
                i ->
                    power
                        * truth.gains().at(i / columns)[dimensions.layout().deviceOf(i % columns)])
            .toArray();
    List<PagedArray> arrays = new ArrayList<>();
    arrays.add(
        new PagedArray(
            "A",
            new int[] {dimensions.pilotLength(), columns},
            dimensions.complex(),
            columns,
            column -> NumericArray.of("A", truth.pilots().select(new int[] {column}))));
    arrays.add(perAntenna("Y", dimensions.pilotLength(), index -> slot.apply(index).observation()));
    arrays.add(perAntenna("X", columns, index -> signal(dimensions, slot.apply(index))));
    arrays.add(perSender("active", dimensions, slot, 0, column -> 1));
    if (dimensions.layout().delays() > 1) {
      arrays.add(perSender("delays", dimensions, slot, -1, dimensions.layout()::delayOf));
    }
    arrays.add(
        dimensions.points() == 1
            ? real("gains", gains, columns)
            : real("gains", gains, columns, dimensions.points()));
    arrays.add(real("noise_variance", new double[] {scenario.conditions().noiseVariance()}));
    MatrixWriter.write(file, arrays);
    return arrays;
  }

  private Transmission slot(TrueUplink truth, int index) {
    return training ? scenario.trainingSlot(truth, index) : scenario.testSlot(truth, index);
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

  private static Matrix signal(Dimensions dimensions, Transmission slot) {
    Matrix signal = Matrix.zeros(dimensions.columns(), dimensions.antennas(), dimensions.complex());
    slot.signal().writeTo(signal);
    return signal;
  }

  /** A number for each device and slot, which follows from a sender's column. */
  private PagedArray perSender(
      String name,
      Dimensions dimensions,
      IntFunction<Transmission> slot,
      double silent,
      IntToDoubleFunction ofColumn) {
    return new PagedArray(
        name,
        new int[] {dimensions.devices(), count},
        false,
        count,
        index -> {
          NumericArray page = NumericArray.zeros(name, false, dimensions.devices());
          Arrays.fill(page.real(), silent);
          for (int column : slot.apply(index).signal().support()) {
            page.real()[dimensions.layout().deviceOf(column)] = ofColumn.applyAsDouble(column);
          }
          return page;
        });
  }
}
