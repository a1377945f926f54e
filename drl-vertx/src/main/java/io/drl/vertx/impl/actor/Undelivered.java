package io.drl.vertx.impl.actor;

import io.drl.vertx.NoReplyException;
import io.drl.vertx.codecs.Address;
import io.drl.vertx.codecs.Envelope.App;
import io.drl.vertx.codecs.Payload;
import io.drl.vertx.codecs.Refob;
import io.drl.vertx.impl.host.Contexts;
import io.drl.vertx.impl.payload.FailedAnswer;
import io.drl.vertx.impl.payload.Signal;
import io.drl.vertx.impl.payload.Trailer;
import io.drl.vertx.impl.protocol.DeferredApp;
import io.drl.vertx.impl.protocol.Transfer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Fails the asks in a message that no actor will handle, with the reason. Stateless.
 *
 * <p>Only an ask whose own request this is counts as undelivered. If an actor has passed the reply
 * reference on, that actor has handled the request.
 */
public final class Undelivered {

  /** The first wire format in which a sender marks the reply references that it passes on. */
  static final int FIRST_FORMAT = 3;

  private Undelivered() {}

  static Payload markPassedOn(Payload payload, RefTransfer transfer) {
    Map<String, String> places = null;
    for (int i = 0; i < transfer.size(); i++) {
      if (transfer.copy(i) instanceof ReplyRef<?> reply && !reply.inRequest) {
        places = places == null ? new HashMap<>() : places;
        places.put(Integer.toString(i), "");
      }
    }
    return places == null ? payload : Trailer.with(payload, Trailer.PASSED_ON, places);
  }

  /**
   * Tells for each place among the refobs of a message whether that is of the ask whose request the
   * message is.
   */
  static IntPredicate requestsIn(Node node, Object payload, long sender) {
    if (payload instanceof RefTransfer transfer) {
      BitSet places = new BitSet();
      int place = 0;
      for (ActorRefImpl<?> handle : transfer.handles()) {
        if (!handle.isDeferred()) {
          places.set(place++, handle instanceof ReplyRef<?> reply && reply.inRequest);
        }
      }
      return places::get;
    } else if (payload instanceof Payload encoded
        && (encoded.header().isPresent() || marks(node, sender))) {
      try {
        Map<String, String> passedOn = Trailer.read(encoded, Trailer.PASSED_ON);
        return place -> !passedOn.containsKey(Integer.toString(place));
      } catch (RuntimeException unreadable) {
        return place -> false;
      }
    }
    return place -> false;
  }

  private static boolean marks(Node node, long peer) {
    return peer == node.id || node.remoting().formatOf(peer) >= FIRST_FORMAT;
  }

  /** Whether the node of an asker has a form for a signal. */
  static boolean canRead(Node node, Address asker, Signal signal) {
    return signal instanceof Signal.Remark
        ? marks(node, asker.node())
        : asker.node() == node.id || !node.remoting().isOnFormatOne(asker.node());
  }

  /** A reply reference that was passed on may have gone to others too, who can still answer. */
  private static Signal answerOrRemark(
      boolean ownRequest, Object target, String why, @Nullable Throwable cause) {
    FailedAnswer answer = answer(ownRequest, target, why, cause);
    return ownRequest ? answer : new Signal.Remark(answer.cause());
  }

  static FailedAnswer answer(
      boolean ownRequest, Object target, String why, @Nullable Throwable cause) {
    return new FailedAnswer(
        ownRequest
            ? NoReplyException.undelivered(
                "A request for %s was not delivered. %s".formatted(target, why), cause)
            : new NoReplyException(
                "A message for %s that had the reply reference was not delivered, but the request may have been handled before. %s"
                    .formatted(target, why),
                cause));
  }

  /**
   * For a message that waits at an actor, which owns its references. On that actor's loop.
   *
   * @param atOnce whether the asks that were passed on fail too, whatever other copies there are
   */
  static void fail(
      ActorCell cell, RefTransfer message, String why, @Nullable Throwable cause, boolean atOnce) {
    List<ActorRefImpl<?>> handles = message.handles();
    App envelope = message.arrivedIn;
    for (int i = 0; i < handles.size() && cell.life.isAwake(); i++) {
      if (handles.get(i) instanceof ReplyRef<?> reply && reply.isOpenReply()) {
        boolean own =
            envelope == null
                ? reply.inRequest
                : requestsIn(cell.loop.node, envelope.payload(), envelope.via().owner().node())
                    .test(i);
        Contexts.guarded(
            () ->
                reply.answer(
                    atOnce
                        ? answer(own, cell, why, cause)
                        : answerOrRemark(own, cell, why, cause)));
      }
    }
  }

  /** For an envelope whose refobs nobody owns. Returns it without those that have been answered. */
  static App fail(Node node, App message, String why, @Nullable Throwable cause) {
    return message.carried().isEmpty() || message.via().isReply()
        ? message
        : new App(
            message.via(),
            fail(
                node,
                message.payload(),
                message.via().owner().node(),
                message.carried(),
                why,
                cause),
            message.payload());
  }

  static DeferredApp fail(Node node, DeferredApp message, String why, @Nullable Throwable cause) {
    return message.carried() instanceof Transfer.Created created
        ? new DeferredApp(
            message.target(),
            message.payload(),
            new Transfer.Created(
                created.transfer(),
                fail(node, message.payload(), node.id, created.refobs(), why, cause)))
        : message;
  }

  /** Outside code takes each reply refob for the moment of its answer, in place of the actor. */
  private static List<Refob> fail(
      Node node,
      Object payload,
      long sender,
      List<Refob> carried,
      String why,
      @Nullable Throwable cause) {
    IntPredicate requests = requestsIn(node, payload, sender);
    OutsideOwner outside = node.loops.get(0).outside;
    List<Refob> rest = new ArrayList<>();
    for (int i = 0; i < carried.size(); i++) {
      Refob refob = carried.get(i);
      if (refob.isReply() && refob.isTracked()) {
        Signal answer = answerOrRemark(requests.test(i), refob.owner(), why, cause);
        outside.perform(() -> HeldCopy.of(outside, refob).answer(node, answer));
      } else {
        rest.add(refob);
      }
    }
    return rest;
  }
}
