package dev.grantfree.cluster.node;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MajorityRuleTest {
  @ParameterizedTest
  @ValueSource(ints = {2, 3, 4, 5, 6})
  void exactlyOneSideOfAnySplitGoesOn(int size) {
    List<Integer> members = IntStream.range(0, size).boxed().toList();
    for (int split = 0; split < 1 << size; split++) {
      assertThat(MajorityRule.restGoOn(members, side(members, split)))
          .isNotEqualTo(MajorityRule.restGoOn(members, side(members, ~split)));
    }
  }

  @Test
  void itIsTheLargerSideOrAtATieTheOneWithTheFirstMember() {
    assertThat(MajorityRule.restGoOn(List.of(0, 1, 2, 3, 4), Set.of(0, 1))).isTrue();
    assertThat(MajorityRule.restGoOn(List.of(0, 1), Set.of(1))).isTrue();
  }

  @Test
  void aNodeThatIsLostWhileJoiningDoesNotCount() {
    assertThat(MajorityRule.restGoOn(List.of(1), Set.of(0))).isTrue();
  }

  private static Set<Integer> side(List<Integer> members, int bits) {
    return members.stream().filter(member -> (bits >> member & 1) == 1).collect(Collectors.toSet());
  }
}
