<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.drl</groupId>
    <artifactId>drl-vertx-parent</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>drl-vertx-examples</artifactId>
  <name>drl-vertx-examples</name>
  <description>Runnable programs, and the source of every snippet in the manual.</description>

  <dependencies>
    <dependency>
      <groupId>io.drl</groupId>
      <artifactId>drl-vertx</artifactId>
    </dependency>
    <dependency>
      <groupId>io.vertx</groupId>
      <artifactId>vertx-web</artifactId>
    </dependency>
    <dependency>
      <groupId>io.vertx</groupId>
      <artifactId>vertx-pg-client</artifactId>
    </dependency>
    <dependency>
      <groupId>io.vertx</groupId>
      <artifactId>vertx-hazelcast</artifactId>
    </dependency>
    <dependency>
      <groupId>io.vertx</groupId>
      <artifactId>vertx-rx-java3</artifactId>
    </dependency>
    <dependency>
      <groupId>io.vertx</groupId>
      <artifactId>vertx-config</artifactId>
    </dependency>
    <dependency>
      <groupId>io.vertx</groupId>
      <artifactId>vertx-config-yaml</artifactId>
    </dependency>
    <dependency>
      <groupId>io.vertx</groupId>
      <artifactId>vertx-launcher-application</artifactId>
    </dependency>
    <dependency>
      <groupId>io.micrometer</groupId>
      <artifactId>micrometer-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.jsoup</groupId>
      <artifactId>jsoup</artifactId>
    </dependency>

    <!-- Tests -->
    <dependency>
      <groupId>io.vertx</groupId>
      <artifactId>vertx-junit5</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.seleniumhq.selenium</groupId>
      <artifactId>selenium-chrome-driver</artifactId>
      <scope>test</scope>
      <exclusions>
        <!-- The part that downloads browsers and sends usage statistics. -->
        <exclusion>
          <groupId>org.seleniumhq.selenium</groupId>
          <artifactId>selenium-manager</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
  </dependencies>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <example.phase>none</example.phase>
    <main>matchmaking.Matchmaking</main>
    <args/>
  </properties>

  <build>
    <plugins>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <executions>
          <execution>
            <id>example</id>
            <phase>${example.phase}</phase>
            <goals>
              <goal>exec</goal>
            </goals>
            <configuration>
              <executable>${java.home}/bin/java</executable>
              <workingDirectory>${session.executionRootDirectory}</workingDirectory>
              <!-- The runs are too short to repay the optimizing compiler. -->
              <commandlineArgs>-XX:TieredStopAtLevel=1 -classpath %classpath io.drl.vertx.examples.${main} ${args}</commandlineArgs>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- mvn -q -Pdemo -->
    <profile>
      <id>demo</id>
      <properties>
        <example.phase>process-classes</example.phase>
      </properties>
    </profile>
    <!-- mvn -q -Pcluster -->
    <profile>
      <id>cluster</id>
      <properties>
        <example.phase>process-classes</example.phase>
        <main>cluster.Ring</main>
      </properties>
    </profile>
    <!-- mvn -q -Pshop -->
    <profile>
      <id>shop</id>
      <properties>
        <example.phase>process-classes</example.phase>
        <main>shop.Shop</main>
      </properties>
    </profile>
    <profile>
      <id>devices</id>
      <properties>
        <example.phase>process-classes</example.phase>
        <main>devices.Devices</main>
      </properties>
    </profile>
    <!-- mvn -q -Pexample -Dmain=links.LinkChecker -Dargs=FOLDER -->
    <profile>
      <id>example</id>
      <properties>
        <example.phase>process-classes</example.phase>
      </properties>
    </profile>
  </profiles>
</project>
