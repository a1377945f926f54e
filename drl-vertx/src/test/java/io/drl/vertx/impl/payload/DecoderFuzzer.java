package io.drl.vertx.impl.payload;

import io.drl.vertx.NoReplyException;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope;
import io.drl.vertx.codecs.Frame;
import io.drl.vertx.codecs.Item;
import io.drl.vertx.codecs.KeyHeader;
import io.drl.vertx.codecs.MalformedFrameException;
import io.drl.vertx.codecs.NodeSet;
import io.drl.vertx.codecs.Payload;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.codecs.ShardMessage;
import io.drl.vertx.codecs.Snapshot;
import io.drl.vertx.codecs.TrialMessage;
import io.drl.vertx.codecs.WireFormat;
import io.drl.vertx.impl.services.KeyMessageSamples;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;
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
    addFormatThree(seeds, via);
    return seeds;
  }

  private static void addFormatThree(List<byte[]> seeds, Refob via) {
    seeds.add(
        PAYLOADS.encode(new Signal.Question(new NumberedRef<>(0), true), Samples::index).bytes());
    seeds.add(PAYLOADS.encode(new Signal.Finding("STOPPED"), Samples::index).bytes());
    seeds.add(PAYLOADS.encode(new Signal.Remark(new IOException("a")), Samples::index).bytes());
    seeds.add(
        PAYLOADS
            .encode(
                new FailedAnswer(NoReplyException.undelivered("a", new IOException("b"))),
                Samples::index)
            .bytes());
    BitSet shards = BitSet.valueOf(new byte[] {2, 1});
    Address actor = via.target();
    List<Address> actors = List.of(actor, via.owner());
    Snapshot facts =
        new Snapshot(
            actor,
            1,
            List.of(new Snapshot.Inbound(via, true, false, 2)),
            List.of(new Snapshot.Outbound(new Refob(2, 3, actor, via.owner(), 0), 1, List.of())),
            NodeSet.of(9));
    Stream<Item> ofShards =
        Stream.of(
                new ShardMessage.Hosts("t", true),
                new ShardMessage.Holds("t", shards, false),
                new ShardMessage.Keeps("t", List.of("k"), true),
                new ShardMessage.Claim("t", 7, shards),
                new ShardMessage.Confirm("t", 7, shards),
                new ShardMessage.Drain("t", 8, shards),
                new ShardMessage.Drained("t", 8))
            .map(Item.Shards::new);
    Stream<Item> ofTrials =
        Stream.of(
                new TrialMessage.Read(1, TrialMessage.Depth.FACTS, 2, actors),
                new TrialMessage.Readings(
                    1,
                    List.of(
                        new TrialMessage.Reading(
                            actor,
                            TrialMessage.State.IDLE,
                            true,
                            3,
                            List.of(via),
                            actors,
                            new TrialMessage.Holds(true, 4, 5),
                            facts))),
                new TrialMessage.Confirm(
                    1, 2, NodeSet.of(1), List.of(new TrialMessage.Counts(actor, 3, 4))),
                new TrialMessage.Confirmed(1, actors),
                new TrialMessage.Decision(1, 2, NodeSet.of(1), actors),
                new TrialMessage.Conclusion(List.of(new TrialMessage.Mark(via, 1)), actors, actors))
            .map(Item.Trial::new);
    Item forKey =
        new Item.Mail(
            new Envelope.App(
                via,
                List.of(via),
                new Payload(new byte[] {1}).with(new KeyHeader("t", "k", 9, true))));
    Stream.concat(Stream.concat(ofShards, ofTrials), Stream.of(forKey))
        .map(item -> WireFormat.encode(new Frame.Data(1, "a", 2, 0, 1, List.of(item), 3)))
        .forEach(frame -> seeds.add(Arrays.copyOfRange(frame, 1, frame.length - Integer.BYTES)));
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
    boolean second = readsAsFrame(input, 2);
    return readsAsFrame(input, 3) || second || first;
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
