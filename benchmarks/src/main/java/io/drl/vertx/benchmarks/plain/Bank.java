package io.drl.vertx.benchmarks.plain;

import io.drl.vertx.benchmarks.workload.Payment;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.function.LongConsumer;
import java.util.stream.Stream;

/** A teller orders payments, and each account makes its own one at a time. */
final class Bank extends Gatherer {
  sealed interface Order {}

  record Pay(int amount, String payee, String teller) implements Order {}

  record Deposit(int amount, String payer) implements Order {}

  record Receipt() implements Order {}

  record Audit(int weight, String auditor) implements Order {}

  record Settled() {}

  private final int payments;

  Bank(int payments, LongConsumer answer) {
    super(Payment.ACCOUNTS, answer);
    this.payments = payments;
  }

  @Override
  void begin() {
    Teller teller = new Teller(payments, address);
    spawn(teller).onSuccess(ignored -> teller.beginSoon());
  }

  private static final class Teller extends PlainActor<Settled> {
    private final int payments;
    private final String auditor;
    private final List<String> accounts = new ArrayList<>();
    private int settled;

    Teller(int payments, String auditor) {
      this.payments = payments;
      this.auditor = auditor;
    }

    @Override
    void begin() {
      spawnAll(Stream.generate(Account::new).limit(Payment.ACCOUNTS).toList())
          .onSuccess(
              all -> {
                accounts.addAll(all);
                Payment.generate(payments, this::order);
              });
    }

    private void order(Payment payment) {
      send(
          accounts.get(payment.from()),
          new Pay(payment.amount(), accounts.get(payment.to()), address));
    }

    @Override
    protected void receive(Settled message) {
      if (++settled == payments) {
        for (int i = 0; i < accounts.size(); i++) {
          send(accounts.get(i), new Audit(i, auditor));
        }
      }
    }
  }

  private static final class Account extends PlainActor<Order> {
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
        send(deposit.payer(), new Receipt());
      } else if (order instanceof Audit audit) {
        send(audit.auditor(), new Result(balance * audit.weight()));
      } else {
        send(unsettled.remove().teller(), new Settled());
        payNext();
      }
    }

    private void payNext() {
      Pay pay = unsettled.peek();
      if (pay != null) {
        balance -= pay.amount();
        send(pay.payee(), new Deposit(pay.amount(), address));
      }
    }
  }
}
