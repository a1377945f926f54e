package io.drl.vertx;

import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** An {@link Actor} that runs the steps that it is sent, and records every other message. */
class Errand extends Actor<Object> {
  interface Script {
    void run(Errand me) throws Exception;
  }

  interface Step {
    Future<?> run(Errand me) throws Exception;
  }

  /** Keeps a value, which may hold references, and then runs a script. */
  record With(Object value, Script script) {}

  final List<Object> received = Collections.synchronizedList(new ArrayList<>());
  Object kept;
  Step onStart = me -> Future.succeededFuture();
  Step onStop = me -> Future.succeededFuture();

  static Errand starting(Step onStart) {
    Errand errand = new Errand();
    errand.onStart = onStart;
    return errand;
  }

  /** Gives a lambda the type that this actor looks for. */
  static Script script(Script script) {
    return script;
  }

  /** Throws unless the calling code runs as this actor, awake. */
  void requireAwake() {
    self().tell("awake");
  }

  @Override
  public Future<?> start() throws Exception {
    return onStart.run(this);
  }

  @Override
  public Future<?> stop() throws Exception {
    return onStop.run(this);
  }

  @Override
  protected void receive(Object message) throws Exception {
    if (message instanceof Script script) {
      script.run(this);
    } else if (message instanceof With with) {
      kept = with.value();
      with.script().run(this);
    } else {
      received.add(message);
    }
  }
}
