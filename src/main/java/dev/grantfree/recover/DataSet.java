package dev.grantfree.recover;

import dev.grantfree.core.Matrix;
import dev.grantfree.io.matrix.MatrixWriter;
import dev.grantfree.io.matrix.NumericArray;
import dev.grantfree.io.matrix.PagedArray;
import dev.grantfree.radio.Conditions;
import dev.grantfree.radio.Knowledge;
import dev.grantfree.radio.Transmission;
import dev.grantfree.radio.Uplink;
import dev.grantfree.scenario.Scenario;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The first {@code count} slots that a study of the scenario tests on, with their truth. */
public record DataSet(Scenario scenario, int count) {
  /** Writes it slot by slot, and returns the arrays written. */
  public List<PagedArray> write(Path file) {
    Uplink uplink = scenario.cell().uplink(scenario.seed());
    Conditions conditions = scenario.conditions();
    int devices = uplink.devices();
    IntFunction<Transmission> slot = index -> scenario.testSlot(uplink, index);
    double[] gains =
        IntStream.range(0, devices).mapToDouble(new Knowledge(uplink, conditions)::power).toArray();
    List<PagedArray> arrays =
        List.of(
            PagedArray.of("A", NumericArray.of("A", uplink.pilots())),
            perAntenna("Y", uplink.pilotLength(), index -> slot.apply(index).observation()),
            perAntenna("X", devices, index -> signal(uplink, slot.apply(index))),
            new PagedArray(
                "active",
                new int[] {devices, count},
                false,
                count,
                index -> active(devices, slot.apply(index))),
            real("gains", gains, devices),
            real("noise_variance", new double[] {conditions.noiseVariance()}));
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
    Matrix signal = Matrix.zeros(uplink.devices(), uplink.antennas(), uplink.complex());
    slot.signal().writeTo(signal);
    return signal;
  }

  private static NumericArray active(int devices, Transmission slot) {
    NumericArray marks = NumericArray.zeros("active", false, devices);
    Arrays.stream(slot.signal().support()).forEach(device -> marks.real()[device] = 1);
    return marks;
  }
}
