package dev.grantfree.core;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class UsedClassesTest {
  @Test
  void theJdkAndGrantfreeAreLeftOutSoThatUpgradesChangeNoDetector() {
    assertThat(UsedClasses.of(UsersCode.class)).hasSize(1);
  }
}
