package io.drl.vertx.examples.devices;

import io.drl.vertx.Actor;
import java.util.Map;

/** Puts each building's mean on a display. */
final class Dashboard extends Actor<Building.Mean> {

  static final String TYPE = "dashboard";

  private final Map<String, Double> display;

  Dashboard(Map<String, Double> display) {
    this.display = display;
  }

  @Override
  protected void receive(Building.Mean mean) {
    display.put(mean.building(), mean.degrees());
  }
}
