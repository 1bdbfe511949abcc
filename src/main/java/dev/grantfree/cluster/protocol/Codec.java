package dev.grantfree.cluster.protocol;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.dataformat.cbor.databind.CBORMapper;
import com.fasterxml.jackson.datatype.jdk8.Jdk8Module;
import dev.grantfree.cell.observer.RunEvent;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import org.apache.commons.io.function.Uncheck;

/**
 * Jobs and events as CBOR, which keeps every bit of a number. Only the listed types can be read.
 */
public final class Codec {
  private static final ObjectMapper CBOR =
      CBORMapper.builder()
          .addModule(new Jdk8Module())
          .registerSubtypes(JobEvent.class.getPermittedSubclasses())
          .addMixIn(RunEvent.class, JobEvent.class)
          .registerSubtypes(RunEvent.class.getPermittedSubclasses())
          .registerSubtypes(Job.Work.class.getPermittedSubclasses())
          .build();

  private Codec() {}

  public static void write(Job job, Path file) throws IOException {
    CBOR.writeValue(file.toFile(), job);
  }

  public static Job readJob(Path file) throws IOException {
    return CBOR.readValue(file.toFile(), Job.class);
  }

  /** The event after its length, so that a stream of them can be cut anywhere. */
  public static byte[] frame(JobEvent event) {
    byte[] bytes = Uncheck.get(() -> CBOR.writeValueAsBytes(event));
    return ByteBuffer.allocate(Integer.BYTES + bytes.length)
        .putInt(bytes.length)
        .put(bytes)
        .array();
  }

  public static JobEvent readFrame(DataInputStream frames) throws IOException {
    return CBOR.readValue(frames.readNBytes(frames.readInt()), JobEvent.class);
  }
}
