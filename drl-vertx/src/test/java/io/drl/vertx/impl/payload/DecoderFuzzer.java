package io.drl.vertx.impl.payload;

import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Frame;
import io.drl.vertx.codecs.Item;
import io.drl.vertx.codecs.MalformedFrameException;
import io.drl.vertx.codecs.Payload;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.codecs.WireFormat;
import io.drl.vertx.impl.services.KeyMessageSamples;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;

/**
 * The Jazzer target for both decoders. Each input is tried as a payload, as a payload with a
 * trailer, and as the part of a frame of each version between that version and a correct checksum.
 */
public final class DecoderFuzzer {
  private static final Payloads PAYLOADS = KeyMessageSamples.register(Samples.registered());

  private DecoderFuzzer() {}

  /** Writes the starting corpus into a folder. */
  public static void main(String[] arguments) throws IOException {
    Path folder = Files.createDirectories(Path.of(arguments[0]));
    List<byte[]> seeds = seeds();
    for (int i = 0; i < seeds.size(); i++) {
      Files.write(folder.resolve("seed-" + i), seeds.get(i));
    }
  }

  /**
   * Loads the classes first, since instrumenting them would count against an input's time limit.
   */
  public static void fuzzerInitialize() {
    seeds().forEach(DecoderFuzzer::fuzzerTestOneInput);
  }

  public static void fuzzerTestOneInput(byte[] input) {
    readsAsPayload(input);
    readsAsFrame(input);
  }

  static List<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    for (Object value : Samples.values()) {
      addWithAndWithoutTrailer(seeds, PAYLOADS.encode(new Samples.Box<>(value), Samples::index));
    }
    for (Object message : KeyMessageSamples.all()) {
      addWithAndWithoutTrailer(seeds, PAYLOADS.encode(message, Samples::index));
    }
    for (Object message : List.of("text", new Samples.Box<>(7))) {
      addWithAndWithoutTrailer(
          seeds, Payloads.written(PAYLOADS.encode(message, Samples::index), 9));
    }
    seeds.add(PAYLOADS.encode(new Signal.Flush(new NumberedRef<>(0), 9), Samples::index).bytes());
    seeds.add(PAYLOADS.encode(new Signal.Receipt(3, 1_024), Samples::index).bytes());
    Refob via = new Refob(1, 2, new Address(1, 4), new Address(2, 6), 0);
    seeds.add(PAYLOADS.encode(new Samples.Box<>(new IOException("a")), Samples::index).bytes());
    seeds.add(PAYLOADS.encode(new FailedAnswer(new IOException("a")), Samples::index).bytes());
    Item item = new Item.Mail(new Envelope.App(via, List.of(via), new Payload(new byte[] {1})));
    Item trailed =
        new Item.Mail(
            new Envelope.App(via, List.of(), new Payload(new byte[] {1}, new byte[] {2}, 3)));
    List<Item> items =
        List.of(
            item,
            item,
            trailed,
            trailed,
            new Item.Offer(2, 9),
            new Item.Credit(4, 5),
            new Item.Alias(3, "c"));
    byte[] frame = WireFormat.encode(new Frame.Data(1, "a", 2, 0, 1, items, 2));
    seeds.add(Arrays.copyOfRange(frame, 1, frame.length - Integer.BYTES));
    return seeds;
  }

  private static void addWithAndWithoutTrailer(List<byte[]> seeds, Payload payload) {
    seeds.add(payload.bytes());
    seeds.add(
        ByteBuffer.allocate(1 + payload.size())
            .put((byte) payload.bytes().length)
            .put(payload.bytes())
            .put(payload.trailer())
            .array());
  }

  /** Only an UndecodableException may come out, and not one that hides an Error. */
  static boolean readsAsPayload(byte[] input) {
    int cut = input.length == 0 ? 0 : Math.min(input.length, 1 + (input[0] & 0xff));
    boolean trailed =
        cut > 0
            && reads(
                new Payload(
                    Arrays.copyOfRange(input, 1, cut),
                    Arrays.copyOfRange(input, cut, input.length)));
    return reads(new Payload(input)) || trailed;
  }

  private static boolean reads(Payload payload) {
    try {
      PAYLOADS.decode(payload, Samples::reference);
      return true;
    } catch (UndecodableException refused) {
      if (refused.getCause() instanceof Error error) {
        throw error;
      }
      return false;
    }
  }

  /** A frame that is accepted must survive being passed on. */
  static boolean readsAsFrame(byte[] input) {
    boolean first = readsAsFrame(input, 1);
    return readsAsFrame(input, 2) || first;
  }

  private static boolean readsAsFrame(byte[] input, int version) {
    ByteBuffer sealed = ByteBuffer.allocate(1 + input.length + Integer.BYTES);
    sealed.put((byte) version).put(input);
    CRC32C crc = new CRC32C();
    crc.update(sealed.array(), 0, sealed.position());
    sealed.putInt((int) crc.getValue());
    Frame frame;
    try {
      frame = WireFormat.decode(sealed.array());
    } catch (MalformedFrameException refused) {
      return false;
    }
    if (!WireFormat.decode(WireFormat.encode(frame)).equals(frame)) {
      throw new AssertionError(frame + " changed when it was encoded again");
    }
    return true;
  }
}
