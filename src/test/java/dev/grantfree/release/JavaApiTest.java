package dev.grantfree.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.grantfree.api.Cell;
import dev.grantfree.api.Detection;
import dev.grantfree.api.Detector;
import dev.grantfree.api.Matrix;
import dev.grantfree.api.Receiver;
import dev.grantfree.api.Result;
import dev.grantfree.api.Simulation;
import dev.grantfree.api.Summary;
import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class JavaApiTest {
  @ParameterizedTest
  @EnumSource
  void everyPublicTypeAndMethodKeepsItsSignature(Release release) throws IOException {
    assertThat(signatures()).containsAll(release.lines("api.txt"));
  }

  @Test
  void aDetectorHasNothingMoreToImplement() {
    assertThat(Detector.class.isSealed()).isFalse();
    assertThat(Detector.class.getMethods())
        .filteredOn(method -> Modifier.isAbstract(method.getModifiers()))
        .extracting(Method::getName)
        .containsExactlyInAnyOrder("prepare", "detect");
  }

  @Test
  void badInputIsAnIllegalArgument() {
    assertThatIllegalArgumentException().isThrownBy(() -> Simulation.of("cell.devices=0"));
    assertThatIllegalArgumentException().isThrownBy(() -> Detection.of(new double[] {-1}));
  }

  /** No release had public records, constructors or fields. */
  private static List<String> signatures() {
    return Stream.of(
            Cell.class,
            Detection.class,
            Detector.class,
            Matrix.class,
            Receiver.class,
            Result.class,
            Simulation.class,
            Summary.class)
        .flatMap(type -> Stream.concat(Stream.of(type.toGenericString()), methods(type)))
        .toList();
  }

  private static Stream<String> methods(Class<?> type) {
    return Stream.of(type.getDeclaredMethods())
        .filter(method -> Modifier.isPublic(method.getModifiers()))
        // Giving an interface's method a body breaks nobody.
        .map(method -> method.toGenericString().replaceFirst(" (abstract|default) ", " "))
        .sorted();
  }
}
