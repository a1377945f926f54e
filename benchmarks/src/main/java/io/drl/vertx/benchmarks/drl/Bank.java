package io.drl.vertx.benchmarks.drl;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.drl.vertx.benchmarks.workload.Payment;
import io.vertx.core.Future;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.function.LongConsumer;

/** A teller orders payments, and each account makes its own one at a time. */
final class Bank extends Gatherer {
  sealed interface Order {}

  record Pay(int amount, ActorRef<Order> payee, ActorRef<Settled> teller) implements Order {}

  record Deposit(int amount, ActorRef<Order> payer) implements Order {}

  record Receipt() implements Order {}

  record Audit(int weight, ActorRef<Result> auditor) implements Order {}

  record Settled() {}

  record Shift(int payments, ActorRef<Result> auditor) {}

  private final int payments;

  Bank(int payments, LongConsumer answer) {
    super(Payment.ACCOUNTS, answer);
    this.payments = payments;
  }

  @Override
  void begin() {
    DrlStage.release(spawn(DrlStage.LOCAL, Teller::new, new Shift(payments, self())));
  }

  private static final class Teller extends Actor<Settled> {
    private final Shift shift;
    private final List<ActorRef<Order>> accounts = new ArrayList<>();
    private int settled;

    Teller(Shift shift) {
      this.shift = shift;
    }

    @Override
    public Future<?> start() {
      for (int i = 0; i < Payment.ACCOUNTS; i++) {
        accounts.add(spawn(DrlStage.LOCAL, Account::new));
      }
      Payment.generate(
          shift.payments(),
          payment ->
              accounts
                  .get(payment.from())
                  .tell(new Pay(payment.amount(), accounts.get(payment.to()), self())));
      return Future.succeededFuture();
    }

    @Override
    protected void receive(Settled message) {
      if (++settled == shift.payments()) {
        for (int i = 0; i < accounts.size(); i++) {
          accounts.get(i).tell(new Audit(i, shift.auditor()));
          DrlStage.release(accounts.get(i));
        }
      }
    }
  }

  private static final class Account extends Actor<Order> {
    private final Queue<Pay> unsettled = new ArrayDeque<>();
    private long balance;

    @Override
    protected void receive(Order order) {
      if (order instanceof Pay pay) {
        unsettled.add(pay);
        if (unsettled.size() == 1) {
          payNext();
        }
      } else if (order instanceof Deposit deposit) {
        balance += deposit.amount();
        deposit.payer().tell(new Receipt());
        DrlStage.release(deposit.payer());
      } else if (order instanceof Audit audit) {
        audit.auditor().tell(new Result(balance * audit.weight()));
      } else {
        ActorRef<Settled> teller = unsettled.remove().teller();
        teller.tell(new Settled());
        DrlStage.release(teller);
        payNext();
      }
    }

    private void payNext() {
      Pay pay = unsettled.peek();
      if (pay != null) {
        balance -= pay.amount();
        pay.payee().tell(new Deposit(pay.amount(), self()));
        DrlStage.release(pay.payee());
      }
    }
  }
}
