package dev.grantfree.link;

import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.adapt.Fixtures;
import dev.grantfree.receiver.DetectorModel;
import dev.grantfree.receiver.Learner;
import dev.grantfree.receiver.ReceiverBelief;
import dev.grantfree.receiver.unfolded.IstaConfiguration;
import dev.grantfree.receiver.unfolded.UnfoldedModel;
import dev.grantfree.receiver.unfolded.model.Model;
import dev.grantfree.receiver.unfolded.model.Schedule;
import dev.grantfree.receiver.unfolded.model.ThresholdRule;
import dev.grantfree.scenario.Scenario;
import dev.grantfree.testing.TestCell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ModelCacheTest {
  private static final DetectorModel MODEL =
      new UnfoldedModel(
          Model.uniform(Schedule.exact(3), ThresholdRule.RESIDUAL, 1.0 / 129, 1.7)
              .withRefitRounds(2));
  private static final Learner LEARNER = IstaConfiguration.learned(Schedule.exact(3), 2);

  @TempDir Path folder;

  @Test
  void aStoredModelComesBackExactly() {
    ModelCache cache = new ModelCache(folder.resolve("new"));
    cache.store("a", MODEL.toJson(Optional.empty()));
    assertThat(cache.find("a", LEARNER::read)).contains(MODEL);
    assertThat(cache.find("b", LEARNER::read)).isEmpty();
  }

  @Test
  void noChangedByteAndNoCutGoesUnnoticed() throws IOException {
    ModelCache cache = new ModelCache(folder);
    cache.store("a", MODEL.toJson(Optional.empty()));
    Path file = folder.resolve("a.model");
    byte[] whole = Files.readAllBytes(file);
    for (int at = 0; at < whole.length; at++) {
      byte[] damaged = whole.clone();
      damaged[at] ^= 1;
      Files.write(file, damaged);
      assertThat(cache.find("a", LEARNER::read)).as("byte %d changed", at).isEmpty();
      Files.write(file, Arrays.copyOf(whole, at));
      assertThat(cache.find("a", LEARNER::read)).as("cut at %d", at).isEmpty();
    }
  }

  @Test
  void anEntryUnderAnothersNameIsNotTrusted() throws IOException {
    ModelCache cache = new ModelCache(folder);
    cache.store("a", MODEL.toJson(Optional.empty()));
    Files.copy(folder.resolve("a.model"), folder.resolve("b.model"));
    assertThat(cache.find("b", LEARNER::read)).isEmpty();
  }

  @Test
  void aCacheThatCannotBeWrittenIsNoError() throws IOException {
    ModelCache cache = new ModelCache(Files.createFile(folder.resolve("a file")).resolve("cache"));
    cache.store("a", MODEL.toJson(Optional.empty()));
    assertThat(cache.find("a", LEARNER::read)).isEmpty();
  }

  @Test
  void theKeyFollowsWhatChangesATrainingAndNothingElse() {
    assertThat(
            Stream.of(
                    "seed=1",
                    "seed=2",
                    "cell.devices=255",
                    "cell.antennas=2",
                    "cell.channel=rayleigh",
                    "cell.channel=path-loss",
                    "cell.noise-variance=0.02",
                    "cell.signal-power=2",
                    "traffic.activity=0.06",
                    "receiver.kernel=direct",
                    "receiver.layers=9",
                    "receiver.period=2",
                    "receiver.threshold=fixed",
                    "trainer.recipe=paper")
                .map(ModelCacheTest::key))
        .doesNotHaveDuplicates();
    assertThat(key("receiver.budget=3ms"))
        .isEqualTo(key("slots=5"))
        .isEqualTo(key("receiver.refit=7"));
  }

  @Test
  void theFolderIsTheOneNamedOrElseTheSystemsOwn() {
    Path home = Path.of("home");
    assertThat(
            ModelCache.folder(
                Map.of("GRANTFREE_CACHE", "mine", "XDG_CACHE_HOME", "x"), "Linux", home))
        .isEqualTo(Path.of("mine"));
    assertThat(ModelCache.folder(Map.of("GRANTFREE_CACHE", ""), "Linux", home))
        .isEqualTo(Path.of("home/.cache/grantfree"));
    assertThat(ModelCache.folder(Map.of("XDG_CACHE_HOME", "x"), "Linux", home))
        .isEqualTo(Path.of("x/grantfree"));
    assertThat(ModelCache.folder(Map.of(), "Mac OS X", home))
        .isEqualTo(Path.of("home/Library/Caches/grantfree"));
    assertThat(ModelCache.folder(Map.of("LOCALAPPDATA", "local"), "Windows 11", home))
        .isEqualTo(Path.of("local/grantfree"));
  }

  private static String key(String setting) {
    Scenario scenario = Fixtures.small(setting);
    ReceiverBelief belief = TestCell.belief(scenario);
    return CacheKeys.of(
        (Learner) scenario.receiverBuilder().mostThorough(scenario.outline()), belief);
  }
}
