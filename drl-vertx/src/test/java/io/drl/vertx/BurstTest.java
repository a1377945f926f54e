package io.drl.vertx;

import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Thousands of references at once on one loop, which stay untracked for a while. */
class BurstTest extends OneInstance {
  private static final SpawnOptions LOCAL = new SpawnOptions().setPlacement(Placement.LOCAL);
  private static final int PAIRS = 5_000;

  private final AtomicInteger pokes = new AtomicInteger();

  private sealed interface Command {}

  private record Know(ActorRef<Command> other) implements Command {}

  private record Forget() implements Command {}

  private record Lend() implements Command {}

  /** With over 512 references it is a burst, however slow the machine. */
  private record KnowAll(List<ActorRef<Command>> others) implements Command {}

  private record Run(Consumer<Member> script) implements Command {}

  private record Poke(int hops) implements Command {}

  private record Make(ActorRef<Boolean> replyTo) implements Command {}

  /** Makes no collection of the JVM's, so each test says when one comes. */
  @Override
  DrlOptions options() {
    return new DrlOptions().setJvmCollectionBudget(0);
  }

  private final class Member extends Actor<Command> {
    private final List<ActorRef<Command>> known = new ArrayList<>();

    @Override
    protected void receive(Command command) {
      if (command instanceof Know know) {
        known.add(know.other());
      } else if (command instanceof Poke poke && poke.hops() > 0) {
        known.forEach(other -> other.tell(new Poke(poke.hops() - 1)));
      } else if (command instanceof Poke) {
        pokes.incrementAndGet();
      } else if (command instanceof Forget) {
        known.forEach(other -> other.tell(new Forget()));
        known.clear();
      } else if (command instanceof Lend) {
        known.forEach(other -> other.share().release());
      } else if (command instanceof KnowAll all) {
        known.addAll(all.others());
      } else if (command instanceof Run run) {
        run.script().accept(this);
      } else if (command instanceof Make make) {
        makePairs();
        make.replyTo().tell(true);
      }
    }

    ActorRef<Command> child() {
      return spawn(LOCAL, Member::new);
    }

    /** Each pair is a cycle, of which this keeps the first. */
    private void makePairs() {
      for (int i = 0; i < PAIRS; i++) {
        ActorRef<Command> first = spawn(LOCAL, Member::new);
        ActorRef<Command> second = spawn(LOCAL, Member::new);
        first.tell(new Know(second));
        second.tell(new Know(first));
        second.release();
        known.add(first);
      }
    }
  }

  private ActorRef<Command> makerOfPairs() {
    ActorRef<Command> maker = system.spawn(Member::new);
    Future<Boolean> made = maker.ask(Make::new);
    await(made);
    return maker;
  }

  private void collectJvmUntilLive(long count) {
    until(
        () -> {
          System.gc();
          return live() <= count;
        });
    assertThat(live()).isEqualTo(count);
  }

  @Test
  void itsCyclesStopWithNoVerdict() {
    ActorRef<Command> maker = system.spawn(Member::new);
    maker.tell(
        new Run(
            me -> {
              ActorRef<Command> one = me.child();
              ActorRef<Command> other = me.child();
              one.tell(new KnowAll(Collections.nCopies(600, other)));
              other.tell(new KnowAll(Collections.nCopies(600, one)));
              other.tell(new Poke(0));
              one.release();
              other.release();
            }));
    until(() -> pokes.get() == 1);

    untilLive(1);
    assertThat(system.statistics().getVerdicts()).isZero();
    maker.release();
  }

  @Test
  void keptOnesAnswerBeforeAndAfterTheirReferencesAreTracked() {
    ActorRef<Command> maker = makerOfPairs();
    System.gc();
    maker.tell(new Poke(2));
    until(() -> pokes.get() == PAIRS);

    until(() -> system.statistics().getSnapshots() >= 2 * PAIRS);
    System.gc();
    maker.tell(new Poke(3));
    until(() -> pokes.get() == 2 * PAIRS);
    assertThat(live()).isEqualTo(1 + 2 * PAIRS);

    maker.release();
    untilLive(0);
  }

  @Test
  void whatAKeptActorForgetsIsFound() {
    ActorRef<Command> maker = makerOfPairs();

    maker.tell(new Forget());

    collectJvmUntilLive(1);
    maker.release();
  }

  @Test
  void aReferenceThatIsSharedBeforeItIsTrackedIsFoundAllTheSame() {
    ActorRef<Command> maker = system.spawn(Member::new);
    maker.tell(
        new Run(
            me -> {
              ActorRef<Command> keeper = me.child();
              me.known.add(keeper);
              List<ActorRef<Command>> children = Stream.generate(me::child).limit(600).toList();
              keeper.tell(new KnowAll(children));
              children.forEach(ActorRef::release);
              keeper.tell(new Lend());
              keeper.tell(new Forget());
              keeper.tell(new Poke(0));
            }));
    until(() -> pokes.get() == 1);

    collectJvmUntilLive(2);
    maker.release();
  }

  @Test
  void collectNowLeavesExactlyWhatIsKept() {
    ActorRef<Command> kept = makerOfPairs();
    makerOfPairs();

    assertLiveAfterCollecting(1 + 2 * PAIRS);
    kept.release();
  }
}
