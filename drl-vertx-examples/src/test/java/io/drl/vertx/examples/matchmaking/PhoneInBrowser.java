package io.drl.vertx.examples.matchmaking;

import static org.assertj.core.api.Assertions.assertThat;

import io.drl.vertx.Actor;
import io.drl.vertx.ActorRef;
import io.drl.vertx.ActorSystem;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The inspector on a narrow screen, with long class names, and from the keyboard. */
class PhoneInBrowser extends PageTest {
  private static final String LONG_NAME =
      CustomerSubscriptionRenewalReminderCoordinator.class.getSimpleName();

  private final Vertx vertx = Vertx.vertx();

  static final class Company extends Actor<Void> {
    private final List<ActorRef<Void>> staff = new ArrayList<>();

    @Override
    public Future<?> start() {
      staff.add(spawn(CustomerSubscriptionRenewalReminderCoordinator::new));
      return Future.succeededFuture();
    }

    @Override
    protected void receive(Void nothing) {}
  }

  static final class CustomerSubscriptionRenewalReminderCoordinator extends Actor<Void> {
    private final List<ActorRef<Void>> reminders = new ArrayList<>();

    @Override
    public Future<?> start() {
      while (reminders.size() < 3) {
        reminders.add(spawn(Reminder::new));
      }
      return Future.succeededFuture();
    }

    @Override
    protected void receive(Void nothing) {}
  }

  static final class Reminder extends Actor<Void> {
    @Override
    protected void receive(Void nothing) {}
  }

  @Override
  boolean isOnPhone() {
    return true;
  }

  @BeforeEach
  void open() {
    int port = Matchmaking.open(vertx, 3_600_000).port();
    vertx.deployVerticle(new Company()).await();
    until(() -> assertThat(ActorSystem.of(vertx).statistics().getLive()).isEqualTo(6));
    browser.open("http://127.0.0.1:" + port + "/inspector");
  }

  @AfterEach
  void close() {
    vertx.close().await();
  }

  @Test
  void theDrawingIsReadableAndTheAnswerInView() throws IOException {
    browser.click("#types a[title$='" + LONG_NAME + "']");
    untilChosen(LONG_NAME);
    assertInView("#detail");
    assertAll("html", "e.scrollWidth === 390");
    assertAll("#graph text", "parseFloat(getComputedStyle(e).fontSize) * e.getScreenCTM().a >= 10");
    assertAll(
        "#graph text", "e.getBBox().width < e.parentNode.querySelector('rect').getBBox().width");
    assertAll("#types span, #path a", "e.scrollWidth <= e.clientWidth");
    browser.screenshot(SCREENSHOTS.resolve("phone.png"));

    browser.measure("html", "scrollTo(0, 0)");
    search("reminder");
    untilChosen("Reminder");
    assertInView("#detail");

    browser.measure("html", "scrollTo(0, 0)");
    search("nobody");
    untilText("#why .problem", "nobody");
    assertInView("#why .problem");
  }

  @Test
  void theFocusStaysOnAnActorThatIsChosenWithEnter() throws IOException {
    search(LONG_NAME);
    untilChosen(LONG_NAME);
    browser.pressEnterOn("#graph a:last-of-type");
    untilChosen("Reminder");
    untilText("#peers", "Reminder"); // the last part to come
    assertAll("#graph .chosen", "e === document.activeElement");
    assertInView("#graph .chosen");
    browser.screenshot(SCREENSHOTS.resolve("focus.png"));
    assertThat(browser.errors()).isEmpty();
  }

  private void assertInView(String selector) {
    assertAll(
        selector,
        "e.getBoundingClientRect().top >= document.querySelector('header').offsetHeight"
            + " && e.getBoundingClientRect().bottom <= innerHeight + 1");
  }

  private void assertAll(String selector, String condition) {
    assertThat(browser.measure(selector, condition))
        .as("%s for %s", condition, selector)
        .isNotEmpty()
        .allMatch(Boolean.TRUE::equals);
  }
}
