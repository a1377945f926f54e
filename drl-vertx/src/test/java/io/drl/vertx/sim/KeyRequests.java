package io.drl.vertx.sim;

import java.util.ArrayList;
import java.util.List;

/** The calls of {@code getOrSpawn} on one node, its root's for other nodes included. */
final class KeyRequests {
  /** One call. It keeps its caller awake. */
  static final class Request {
    final Actor caller;
    final int name;

    /** If the root calls for another node: the request there, and where to send the result. */
    private final Request origin;

    private final Ref replyTo;

    /** The latest ask to the holder's node, or 0. */
    private long ask;

    /** The actor that it gave, or null so far. */
    Actor result;

    private Request(Actor caller, int name, Request origin, Ref replyTo) {
      this.origin = origin;
      this.caller = caller;
      this.name = name;
      this.replyTo = replyTo;
    }

    @Override
    public String toString() {
      return "the request of " + caller + " for key " + name;
    }
  }

  final List<Request> waiting = new ArrayList<>();

  private final Node node;
  private final World world;

  KeyRequests(Node node) {
    this.node = node;
    this.world = node.world;
  }

  /** For an awake caller. */
  Request getOrSpawn(Actor caller, int name) {
    return begin(new Request(caller, name, null, null));
  }

  /** Goes on with requests whose ask failed or whose key has gone, and says whether any did. */
  boolean retry() {
    boolean any = false;
    for (Request request : List.copyOf(waiting)) {
      if (!request.caller.pendingAsks.contains(request.ask)) {
        any |= attempt(request);
      }
    }
    return any;
  }

  void stopping(Actor caller) {
    waiting.removeIf(request -> request.caller == caller);
  }

  private Request begin(Request request) {
    world.trace(request.caller, "asks for key", request.name);
    request.caller.pins++;
    waiting.add(request);
    attempt(request);
    return request;
  }

  private boolean attempt(Request request) {
    Key key = node.holder.find(request.name);
    if (key == null) {
      Node holder = world.directory.claim(request.name, node);
      if (holder != node) {
        elsewhere(request, holder);
        return true;
      }
      key = node.holder.spawn(request.name);
    }
    if (!key.isUsable()) {
      world.totals.keyWaits++;
      return false;
    }
    Actor caller = request.caller;
    complete(request, List.of(caller.activate(node.holder.handOut(key, caller))));
    return true;
  }

  private void elsewhere(Request request, Node holder) {
    if (request.replyTo != null) {
      // The key has moved on. An empty answer sends the asker back to the directory.
      complete(request, List.of());
      return;
    }
    Actor caller = request.caller;
    Ref root = caller.reach(holder.root);
    request.ask = caller.ask(root, carried -> holder.requests.serve(request, carried.get(0)));
    caller.release(root);
  }

  private void serve(Request remote, Ref replyTo) {
    begin(new Request(node.root, remote.name, remote, node.root.hide(replyTo)));
  }

  private void answered(Request request, List<Ref> result) {
    if (!result.isEmpty()) {
      complete(request, result);
    }
  }

  private void complete(Request request, List<Ref> result) {
    Actor caller = request.caller;
    waiting.remove(request);
    caller.pins--;
    caller.mailbox++;
    if (request.replyTo == null) {
      request.result = result.get(0).target;
      return;
    }
    Request origin = request.origin;
    caller.tell(
        caller.reveal(request.replyTo),
        result,
        carried -> origin.caller.node.requests.answered(origin, carried));
    result.forEach(caller::release);
  }
}
