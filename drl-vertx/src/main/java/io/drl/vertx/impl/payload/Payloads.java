package io.drl.vertx.impl.payload;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamWriteConstraints;
import com.fasterxml.jackson.dataformat.cbor.CBORFactory;
import com.fasterxml.jackson.dataformat.cbor.CBORGenerator;
import io.drl.vertx.ActorRef;
import io.drl.vertx.codecs.Payload;
import io.drl.vertx.codecs.WireFormat;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.eventbus.MessageCodec;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.ToIntFunction;

/** Encodes and decodes the messages of one actor system. Used from any thread. */
public final class Payloads {
  /** How deep values may be nested, the message itself being at depth 1. */
  public static final int MAX_DEPTH = 128;

  // The first byte of a payload says how to read the rest.
  private static final byte CBOR = 0;
  private static final byte STRING = 1;
  private static final byte BYTES = 2;
  private static final byte BUFFER = 3;
  private static final byte FAILURE = 4;
  private static final byte FLUSH = 5;
  private static final byte RECEIPT = 6;

  /** Followed by the number of a batch and another payload, which a write stream has sent. */
  private static final byte WRITTEN = 7;

  /** From format 3. */
  private static final byte QUESTION = 8;

  private static final byte FINDING = 9;
  private static final byte REMARK = 10;

  private static final int BATCH_END = 1 + Integer.BYTES;

  // Lenient, so that half a surrogate pair is replaced and not refused, as on the event bus.
  static final CBORFactory FACTORY =
      CBORFactory.builder()
          // Or it would take the limits that the application has made Jackson's defaults.
          .streamReadConstraints(StreamReadConstraints.builder().build())
          .streamWriteConstraints(StreamWriteConstraints.builder().build())
          .enable(CBORGenerator.Feature.LENIENT_UTF_ENCODING)
          .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
          .build();

  private final MessageTypes types;
  private final BiFunction<String, String, ActorRef<?>> keyRefs;
  private final Schemas schemas = new Schemas();

  /** For a node that has no key references. */
  public Payloads(BusCodecs bus) {
    this(
        bus,
        (type, key) -> {
          throw new UndecodableException("A key reference has arrived where there are none.");
        });
  }

  public Payloads(BusCodecs bus, BiFunction<String, String, ActorRef<?>> keyRefs) {
    this.keyRefs = keyRefs;
    types = new MessageTypes(bus);
  }

  /**
   * Lets a type cross the network, with its permitted subtypes and the types of its fields.
   *
   * @throws IllegalArgumentException if one of them cannot; nothing is registered then
   */
  public void register(Class<?> type) {
    types.register(type, false);
  }

  /** Registers the library's own messages, whose fields never change. */
  public void registerFixed(Class<?> type) {
    types.register(type, true);
  }

  /** Lets a type and its subtypes cross the network in the codec's format. */
  public <T> void register(Class<T> type, MessageCodec<T, ?> codec) {
    types.register(type, codec);
  }

  /**
   * Encodes a message.
   *
   * @param index gives each reference in the message its place in the envelope's carried list
   * @throws IllegalArgumentException if the message cannot cross the network
   */
  public Payload encode(Object message, ToIntFunction<ActorRef<?>> index) {
    return encode(message, index, WireFormat.VERSION);
  }

  /** Encodes a message for a node that has the given wire format. */
  public Payload encode(Object message, ToIntFunction<ActorRef<?>> index, int format) {
    if (message instanceof String text) {
      return raw(STRING, text.getBytes(UTF_8));
    }
    if (message instanceof byte[] bytes) {
      return raw(BYTES, bytes);
    }
    if (message instanceof Buffer buffer) {
      byte[] bytes = new byte[checkSize(1L + buffer.length())];
      bytes[0] = BUFFER;
      buffer.getBytes(bytes, 1);
      return new Payload(bytes);
    }
    if (message instanceof FailedAnswer failed) {
      return raw(FAILURE, Failures.encode(failed.cause()));
    }
    if (message instanceof Signal.Flush flush) {
      // Its reference is the only one carried.
      return raw(FLUSH, ByteBuffer.allocate(4).putInt(flush.batch()).array());
    }
    if (message instanceof Signal.Receipt receipt) {
      return raw(
          RECEIPT,
          ByteBuffer.allocate(8).putInt(receipt.refused()).putInt(receipt.capacity()).array());
    }
    if (message instanceof Signal.Question question) {
      return raw(QUESTION, new byte[] {(byte) (question.awaitsStop() ? 1 : 0)});
    }
    if (message instanceof Signal.Finding finding) {
      return raw(FINDING, finding.text().getBytes(UTF_8));
    }
    if (message instanceof Signal.Remark remark) {
      return raw(REMARK, Failures.encode(remark.cause()));
    }
    Sink sink = new Sink();
    try {
      // Not closed on failure, where closing would only complain about the open arrays.
      JsonGenerator cbor = FACTORY.createGenerator(sink);
      PayloadWriter writer = new PayloadWriter(cbor, types, index, format);
      writer.value(message, Declared.ANY);
      cbor.close();
      return writer.finish(sink.toBytes(), schemas);
    } catch (IOException e) {
      throw new IllegalArgumentException("The message could not be encoded: " + e.getMessage(), e);
    }
  }

  /**
   * Decodes a message.
   *
   * @param references gives the reference at a place in the envelope's carried list
   * @throws UndecodableException for any payload that this node cannot read
   */
  public Object decode(Payload payload, IntFunction<ActorRef<?>> references) {
    byte[] bytes =
        batchOf(payload) != 0
            ? Arrays.copyOfRange(payload.bytes(), BATCH_END, payload.bytes().length)
            : payload.bytes();
    return switch (bytes.length == 0 ? -1 : bytes[0]) {
      case CBOR -> decodeCbor(bytes, schemas.of(payload), references);
      case STRING -> new String(bytes, 1, bytes.length - 1, UTF_8);
      case BYTES -> Arrays.copyOfRange(bytes, 1, bytes.length);
      case BUFFER -> Buffer.buffer(bytes.length - 1).appendBytes(bytes, 1, bytes.length - 1);
      case FAILURE -> new FailedAnswer(Failures.decode(Arrays.copyOfRange(bytes, 1, bytes.length)));
      case FLUSH -> decodeFlush(bytes, references);
      case QUESTION -> decodeQuestion(bytes, references);
      case FINDING -> new Signal.Finding(new String(bytes, 1, bytes.length - 1, UTF_8));
      case REMARK -> new Signal.Remark(Failures.decode(Arrays.copyOfRange(bytes, 1, bytes.length)));
      case RECEIPT -> decodeReceipt(bytes);
      default -> throw new UndecodableException("A message is in no format that this node knows.");
    };
  }

  /** Marks a payload as a write stream's. */
  public static Payload written(Payload payload, int batch) {
    ByteBuffer bytes = ByteBuffer.allocate(checkSize((long) BATCH_END + payload.bytes().length));
    return new Payload(
        bytes.put(WRITTEN).putInt(batch).put(payload.bytes()).array(), payload.trailer());
  }

  /** The batch of a payload that a write stream has sent, or 0 for any other. */
  public static int batchOf(Payload payload) {
    byte[] bytes = payload.bytes();
    return bytes.length >= BATCH_END && bytes[0] == WRITTEN ? ByteBuffer.wrap(bytes).getInt(1) : 0;
  }

  static boolean isSignal(Payload payload) {
    int kind = payload.bytes().length > 0 ? payload.bytes()[0] : CBOR;
    return kind >= FAILURE && kind <= REMARK && kind != WRITTEN;
  }

  /** Whether a payload is a {@link Signal.Question}. */
  public static boolean isQuestion(Payload payload) {
    return payload.bytes().length > 0 && payload.bytes()[0] == QUESTION;
  }

  @SuppressWarnings("unchecked") // the sender's runtime made it
  private static Signal decodeQuestion(byte[] bytes, IntFunction<ActorRef<?>> references) {
    try {
      return new Signal.Question((ActorRef<String>) references.apply(0), bytes[1] != 0);
    } catch (IndexOutOfBoundsException none) {
      throw new UndecodableException("A question about a key is incomplete.", none);
    }
  }

  @SuppressWarnings("unchecked") // the sender's runtime made it
  private static Signal decodeFlush(byte[] bytes, IntFunction<ActorRef<?>> references) {
    if (bytes.length != BATCH_END) {
      throw new UndecodableException("A flush has the wrong size.");
    }
    try {
      return new Signal.Flush(
          (ActorRef<Signal.Receipt>) references.apply(0), ByteBuffer.wrap(bytes).getInt(1));
    } catch (IndexOutOfBoundsException none) {
      throw new UndecodableException("A flush arrived without its reference.", none);
    }
  }

  private static Signal decodeReceipt(byte[] bytes) {
    if (bytes.length != 9) {
      throw new UndecodableException("A receipt has the wrong size.");
    }
    ByteBuffer numbers = ByteBuffer.wrap(bytes);
    return new Signal.Receipt(numbers.getInt(1), numbers.getInt(5));
  }

  private Object decodeCbor(byte[] bytes, Schema schema, IntFunction<ActorRef<?>> references) {
    PayloadReader reader = null;
    try (JsonParser cbor = FACTORY.createParser(bytes, 1, bytes.length - 1)) {
      reader = new PayloadReader(cbor, types, schema, references, keyRefs);
      Object message = reader.next().value(Declared.ANY);
      if (message == null || cbor.nextToken() != null) {
        throw reader.malformed("exactly one message");
      }
      return message;
    } catch (UndecodableException e) {
      throw e;
    } catch (IOException
        | RuntimeException
        | LinkageError
        | AssertionError
        | StackOverflowError e) {
      // Application code runs here too: codecs, static initializers, hashCode and compareTo.
      throw new UndecodableException(
          (reader == null ? "A message" : reader.subject()) + " could not be decoded: " + e, e);
    }
  }

  static int checkSize(long size) {
    if (size > Payload.MAX_BYTES) {
      throw new IllegalArgumentException(
          "The message cannot cross the network: it takes more than "
              + Payload.MAX_BYTES
              + " bytes. Send it in parts.");
    }
    return (int) size;
  }

  private static Payload raw(byte format, byte[] content) {
    byte[] bytes = new byte[checkSize(1L + content.length)];
    bytes[0] = format;
    System.arraycopy(content, 0, bytes, 1, content.length);
    return new Payload(bytes);
  }

  /** Gathers CBOR up to the size limit. A small message comes in one write, and is copied once. */
  private static final class Sink extends OutputStream {
    private byte[] bytes = {CBOR};
    private int size = 1;

    @Override
    public void write(int single) {
      write(new byte[] {(byte) single}, 0, 1);
    }

    @Override
    public void write(byte[] source, int offset, int length) {
      int needed = checkSize((long) size + length);
      if (needed > bytes.length) {
        bytes = Arrays.copyOf(bytes, Math.max(needed, 2 * size));
      }
      System.arraycopy(source, offset, bytes, size, length);
      size = needed;
    }

    byte[] toBytes() {
      return size == bytes.length ? bytes : Arrays.copyOf(bytes, size);
    }
  }
}
