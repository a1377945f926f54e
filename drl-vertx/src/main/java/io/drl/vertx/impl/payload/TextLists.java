package io.drl.vertx.impl.payload;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;

/** Writes a list of texts as one CBOR array. Stateless. */
final class TextLists {
  private TextLists() {}

  static byte[] encode(List<String> texts) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (JsonGenerator cbor = Payloads.FACTORY.createGenerator(bytes)) {
      cbor.writeArray(texts.toArray(String[]::new), 0, texts.size());
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return bytes.toByteArray();
  }

  static List<String> decode(byte[] bytes) {
    List<String> texts = new ArrayList<>();
    try (JsonParser cbor = Payloads.FACTORY.createParser(bytes)) {
      boolean array = cbor.nextToken() == JsonToken.START_ARRAY;
      while (array && cbor.nextToken() == JsonToken.VALUE_STRING) {
        texts.add(cbor.getText());
      }
      if (array && cbor.hasToken(JsonToken.END_ARRAY)) {
        return texts;
      }
    } catch (IOException e) {
      throw new UndecodableException("A list of texts could not be decoded: " + e, e);
    }
    throw new UndecodableException("A list of texts could not be decoded.");
  }
}
