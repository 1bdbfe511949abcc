package dev.grantfree.cli;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.grantfree.testing.ChildJvm;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * The jar here holds no classes, so making fails at once. The wheel's tests make a real archive.
 */
@Timeout(120)
class ClassArchiveTest {
  @TempDir Path home;

  @Test
  void aFailureLeavesNoArchiveAndIsNotRepeatedUntilAJarChanges() throws IOException {
    ClassArchive archive = archiveIn(home.resolve("archive"));
    assertThat(archive.isOutdated()).isTrue();

    archive.make(false);

    assertThat(archive.folder().toFile().list()).containsExactlyInAnyOrder("lock", "made-for");
    assertThat(archive.isOutdated()).isFalse();
    Files.writeString(home.resolve("a.jar"), "another build");
    assertThat(archive.isOutdated()).isTrue();
  }

  @Test
  void aFolderThatCannotBeWrittenIsLeftAlone() throws IOException {
    assertThat(archiveIn(home.resolve("a.jar/archive")).isOutdated()).isFalse();
  }

  /** Tries to make the archive in a folder, from another process. */
  static final class SecondMaker {
    public static void main(String[] args) {
      Path folder = Path.of(args[0]);
      new ClassArchive(folder, folder.resolve("jvm.options"), List.of("a.jar")).make(false);
    }
  }

  @Test
  void aSecondMakerLeavesTheFirstOnesWork() throws Exception {
    Path draft = Files.createFile(Files.createDirectory(home.resolve("work")).resolve("draft"));
    try (FileChannel lock = FileChannel.open(home.resolve("lock"), CREATE, WRITE)) {
      lock.lock();
      assertThat(ChildJvm.of(List.of(), SecondMaker.class, List.of(home)).start().waitFor())
          .isZero();
    }

    assertThat(draft).exists();
    assertThat(home.resolve("made-for")).doesNotExist();
  }

  private ClassArchive archiveIn(Path folder) throws IOException {
    return new ClassArchive(
        folder,
        Files.createFile(home.resolve("jvm.options")),
        List.of(Files.createFile(home.resolve("a.jar")).toString()));
  }
}
