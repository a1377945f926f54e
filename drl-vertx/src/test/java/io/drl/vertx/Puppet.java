package io.drl.vertx;

import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.List;

/** An actor that runs the scripts that it is sent, answers pings, and keeps every other message. */
class Puppet extends ActorVerticle<Object> {
  interface Script {
    void run(Puppet me) throws Exception;
  }

  interface Step {
    Future<?> run(Puppet me) throws Exception;
  }

  record Ping(ActorRef<String> replyTo) {}

  /** Keeps a value, which may hold references, and then runs a script. */
  record With(Object value, Script script) {}

  final List<Object> kept = new ArrayList<>();
  Step onStart = me -> Future.succeededFuture();
  Step onStop = me -> Future.succeededFuture();

  Puppet() {}

  static Puppet holding(Object value) {
    Puppet puppet = new Puppet();
    puppet.kept.add(value);
    return puppet;
  }

  static Puppet starting(Step onStart) {
    Puppet puppet = new Puppet();
    puppet.onStart = onStart;
    return puppet;
  }

  static Puppet stopping(Step onStop) {
    Puppet puppet = new Puppet();
    puppet.onStop = onStop;
    return puppet;
  }

  /** Gives a lambda the type that a puppet looks for. */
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
