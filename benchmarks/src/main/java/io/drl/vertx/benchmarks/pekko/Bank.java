package io.drl.vertx.benchmarks.pekko;

import io.drl.vertx.benchmarks.workload.Payment;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.function.LongConsumer;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.javadsl.ActorContext;

/** A teller orders payments, and each account makes its own one at a time. */
final class Bank extends Gatherer {
  sealed interface Order {}

  record Pay(int amount, ActorRef<Order> payee, ActorRef<Settled> teller) implements Order {}

  record Deposit(int amount, ActorRef<Order> payer) implements Order {}

  record Receipt() implements Order {}

  record Audit(int weight, ActorRef<Result> auditor) implements Order {}

  record Settled() {}

  private final int payments;

  Bank(ActorContext<Result> context, int payments, LongConsumer answer) {
    super(context, Payment.ACCOUNTS, answer);
    this.payments = payments;
  }

  @Override
  void begin() {
    ActorRef<Result> auditor = self();
    this.<Settled>spawn(context -> new Teller(context, payments, auditor).start());
  }

  private static final class Teller extends PekkoActor<Settled> {
    private final int payments;
    private final ActorRef<Result> auditor;
    private final List<ActorRef<Order>> accounts = new ArrayList<>();
    private int settled;

    Teller(ActorContext<Settled> context, int payments, ActorRef<Result> auditor) {
      super(context);
      this.payments = payments;
      this.auditor = auditor;
    }

    Behavior<Settled> start() {
      for (int i = 0; i < Payment.ACCOUNTS; i++) {
        accounts.add(spawn(Account::new));
      }
      Payment.generate(
          payments,
          payment ->
              accounts
                  .get(payment.from())
                  .tell(new Pay(payment.amount(), accounts.get(payment.to()), self())));
      return this;
    }

    @Override
    public Behavior<Settled> onMessage(Settled message) {
      if (++settled == payments) {
        for (int i = 0; i < accounts.size(); i++) {
          accounts.get(i).tell(new Audit(i, auditor));
        }
      }
      return this;
    }
  }

  private static final class Account extends PekkoActor<Order> {
    private final Queue<Pay> unsettled = new ArrayDeque<>();
    private long balance;

    Account(ActorContext<Order> context) {
      super(context);
    }

    @Override
    public Behavior<Order> onMessage(Order order) {
      if (order instanceof Pay pay) {
        unsettled.add(pay);
        if (unsettled.size() == 1) {
          payNext();
        }
      } else if (order instanceof Deposit deposit) {
        balance += deposit.amount();
        deposit.payer().tell(new Receipt());
      } else if (order instanceof Audit audit) {
        audit.auditor().tell(new Result(balance * audit.weight()));
      } else {
        unsettled.remove().teller().tell(new Settled());
        payNext();
      }
      return this;
    }

    private void payNext() {
      Pay pay = unsettled.peek();
      if (pay != null) {
        balance -= pay.amount();
        pay.payee().tell(new Deposit(pay.amount(), self()));
      }
    }
  }
}
