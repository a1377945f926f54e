package io.drl.vertx.chaos;

import static io.drl.vertx.chaos.NameTraffic.NONE;
import static io.drl.vertx.chaos.NameTraffic.UNSURE;
import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.json.JsonObject;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Tries every name of the run from every node, once the cluster has settled. */
final class NameCheck {
  private record Claim(NodeProcess process, String label, boolean sure) {}

  private final ChaosCluster cluster;
  private final Report report;
  private int turn;

  NameCheck(ChaosCluster cluster, Report report) {
    this.cluster = cluster;
    this.report = report;
  }

  /** Leaves the traffic of names still. */
  void run() {
    Map<String, List<Claim>> claims = claims();
    Set<String> names = new TreeSet<>(NameTraffic.CONTENDED);
    for (NodeProcess process : cluster.all) {
      names.add(NameTraffic.lifelongName(process.jvm));
      names.addAll(NameTraffic.namesOf(process.node));
    }
    names.forEach(name -> check(name, claims.getOrDefault(name, List.of())));
    report.count("names checked", names.size());
  }

  void freeAll() {
    claims().forEach((name, claims) -> free(name, claims.get(0).process));
  }

  private Map<String, List<Claim>> claims() {
    Map<String, List<Claim>> claims = new HashMap<>();
    for (NodeProcess process : cluster.live()) {
      JsonObject held = new JsonObject(process.call("names STILL"));
      for (String name : held.fieldNames()) {
        String label = held.getString(name);
        claims
            .computeIfAbsent(name, unused -> new ArrayList<>())
            .add(new Claim(process, label.replace(UNSURE, ""), !label.startsWith(UNSURE)));
      }
    }
    return claims;
  }

  private void check(String name, List<Claim> claims) {
    if (claims.size() > 1) {
      // NameHistory judges whether that may be. All but one must give way.
      ChaosCluster.until(
          () -> assertThat(Set.copyOf(lookups(name).values())).as("holders of " + name).hasSize(1));
    }
    Map<String, String> found = lookups(name);
    String label = found.values().iterator().next();
    Claim holder = claims.stream().filter(one -> one.label.equals(label)).findAny().orElse(null);
    String example = "%s: found %s, claimed by %s".formatted(name, found, labels(claims));
    if (Set.copyOf(found.values()).size() > 1) {
      report.fail("Names: the nodes do not find the same holder", example);
    } else if (holder == null && !label.equals(NONE)) {
      report.fail("Names: a name that was freed is still found", example);
    } else if (holder == null && claims.stream().anyMatch(Claim::sure)) {
      report.fail("Names: a registered name is not found", example);
    } else {
      claims.stream()
          .filter(claim -> !claim.equals(holder))
          .forEach(claim -> claim.process.call("disown " + name));
      if (holder == null) {
        checkFree(name);
      } else {
        checkTaken(name, holder);
      }
    }
  }

  private void checkTaken(String name, Claim holder) {
    for (NodeProcess process : cluster.live()) {
      if (!process.call("register " + name).equals(NONE)) {
        report.fail("Names: a taken name was registered again", name + " on " + process.jvm);
      }
    }
    if (!holder.sure) {
      free(name, holder.process);
    }
  }

  private void checkFree(String name) {
    NodeProcess process = nextNode();
    if (process.call("register " + name).equals(NONE)) {
      report.fail("Names: a free name cannot be registered", name + " on " + process.jvm);
    } else {
      free(name, process);
    }
  }

  /** From any node, so that this call crosses too. */
  private void free(String name, NodeProcess holder) {
    holder.call("disown " + name);
    nextNode().call("unregister " + name);
  }

  private Map<String, String> lookups(String name) {
    Map<String, String> found = new LinkedHashMap<>();
    cluster.live().forEach(process -> found.put(process.jvm, process.call("lookup " + name)));
    return found;
  }

  private NodeProcess nextNode() {
    List<NodeProcess> live = cluster.live();
    return live.get(turn++ % live.size());
  }

  private static List<String> labels(List<Claim> claims) {
    return claims.stream().map(claim -> claim.label + (claim.sure ? "" : UNSURE)).toList();
  }
}
