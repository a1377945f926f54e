package io.drl.vertx;

import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.List;

/** An actor that runs the scripts that it is sent, answers pings, and keeps every other message. */
class ScriptedActor extends ActorVerticle<Object> {
  interface Script {
    void run(ScriptedActor me) throws Exception;
  }

  interface Step {
    Future<?> run(ScriptedActor me) throws Exception;
  }

  record Ping(ActorRef<String> replyTo) {}

  /** Keeps a value, which may hold references, and then runs a script. */
  record With(Object value, Script script) {}

  final List<Object> kept = new ArrayList<>();
  Step onStart = me -> Future.succeededFuture();
  Step onStop = me -> Future.succeededFuture();

  ScriptedActor() {}

  static ScriptedActor holding(Object value) {
    ScriptedActor scripted = new ScriptedActor();
    scripted.kept.add(value);
    return scripted;
  }

  static ScriptedActor starting(Step onStart) {
    ScriptedActor scripted = new ScriptedActor();
    scripted.onStart = onStart;
    return scripted;
  }

  static ScriptedActor stopping(Step onStop) {
    ScriptedActor scripted = new ScriptedActor();
    scripted.onStop = onStop;
    return scripted;
  }

  /** Gives a lambda the type that a scripted actor looks for. */
  static Script script(Script script) {
    return script;
  }

  @SuppressWarnings("unchecked")
  ActorRef<Object> ref(int index) {
    return (ActorRef<Object>) kept.get(index);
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
    } else if (message instanceof Ping ping) {
      ping.replyTo().tell("pong");
    } else if (message instanceof With with) {
      kept.add(with.value());
      with.script().run(this);
    } else {
      kept.add(message);
    }
  }
}
