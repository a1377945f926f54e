<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.drl</groupId>
    <artifactId>drl-vertx-parent</artifactId>
    <version>0.3.0-SNAPSHOT</version>
  </parent>

  <artifactId>drl-vertx</artifactId>
  <name>drl-vertx</name>
  <description>Undeploys Vert.x verticles that can never get another message.</description>

  <dependencies>
    <dependency>
      <groupId>io.drl</groupId>
      <artifactId>drl-vertx-codecs</artifactId>
    </dependency>
    <dependency>
      <groupId>io.vertx</groupId>
      <artifactId>vertx-core</artifactId>
    </dependency>
    <!-- This brings jackson-databind. We do not use it, but the CBOR module requires it. -->
    <dependency>
      <groupId>com.fasterxml.jackson.dataformat</groupId>
      <artifactId>jackson-dataformat-cbor</artifactId>
    </dependency>

    <!-- Integrations: a user adds the ones they want. -->
    <dependency>
      <groupId>io.vertx</groupId>
      <artifactId>vertx-rx-java3</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>io.reactivex.rxjava3</groupId>
      <artifactId>rxjava</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>io.micrometer</groupId>
      <artifactId>micrometer-core</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>io.vertx</groupId>
      <artifactId>vertx-web</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>io.vertx</groupId>
      <artifactId>vertx-junit5</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter-api</artifactId>
      <optional>true</optional>
    </dependency>

    <!-- Tests -->
    <dependency>
      <groupId>io.vertx</groupId>
      <artifactId>vertx-hazelcast</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.vertx</groupId>
      <artifactId>vertx-opentelemetry</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.opentelemetry</groupId>
      <artifactId>opentelemetry-sdk-testing</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.junit.platform</groupId>
      <artifactId>junit-platform-testkit</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>build-helper-maven-plugin</artifactId>
      </plugin>
      <plugin>
        <artifactId>maven-source-plugin</artifactId>
      </plugin>
      <plugin>
        <artifactId>maven-javadoc-plugin</artifactId>
        <configuration>
          <sourcepath>src/main/java:../src-gen</sourcepath>
          <excludePackageNames>io.drl.vertx.impl:io.drl.vertx.impl.*</excludePackageNames>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <!-- Generated code does not pass -Xlint, which cannot leave files out. So the classes
               that ship are compiled without checks, and "check" compiles our own source again. -->
          <execution>
            <id>default-compile</id>
            <configuration>
              <generatedSourcesDirectory>${project.basedir}/../src-gen</generatedSourcesDirectory>
              <showWarnings>false</showWarnings>
              <failOnWarning>false</failOnWarning>
              <compilerArgs combine.self="override">
                <!-- impl.host uses these only where they can be reached. -->
                <arg>--add-exports=io.vertx.core/io.vertx.core.eventbus.impl=io.drl.vertx</arg>
                <arg>--add-exports=io.vertx.core/io.vertx.core.impl=io.drl.vertx</arg>
                <arg>--add-exports=io.vertx.core/io.vertx.core.impl.future=io.drl.vertx</arg>
              </compilerArgs>
              <annotationProcessors>
                <annotationProcessor>io.vertx.codegen.processor.Processor</annotationProcessor>
              </annotationProcessors>
              <annotationProcessorPaths combine.self="override">
                <path>
                  <groupId>io.vertx</groupId>
                  <artifactId>vertx-codegen-processor</artifactId>
                  <version>${vertx.version}</version>
                </path>
                <path>
                  <groupId>io.vertx</groupId>
                  <artifactId>vertx-rx-java3-gen</artifactId>
                  <version>${vertx.version}</version>
                </path>
              </annotationProcessorPaths>
            </configuration>
          </execution>
          <!-- testCompile, because the compile goal would make its output the module's artifact. -->
          <execution>
            <id>check</id>
            <phase>process-test-sources</phase>
            <goals>
              <goal>testCompile</goal>
            </goals>
            <configuration>
              <compileSourceRoots>
                <compileSourceRoot>${project.build.sourceDirectory}</compileSourceRoot>
              </compileSourceRoots>
              <outputDirectory>${project.build.directory}/checked-classes</outputDirectory>
              <useModulePath>false</useModulePath>
              <compilerArgs combine.children="append">
                <arg>${main.checks}</arg>
              </compilerArgs>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <!-- Compares the exported packages with release 0.2.0. Run .ci/build-release first. -->
    <profile>
      <id>compatibility</id>
      <build>
        <plugins>
          <plugin>
            <groupId>com.github.siom79.japicmp</groupId>
            <artifactId>japicmp-maven-plugin</artifactId>
            <version>0.27.0</version>
            <configuration>
              <oldVersion>
                <file>
                  <path>${project.basedir}/../target/release/0.2.0/drl-vertx.jar</path>
                </file>
              </oldVersion>
              <newVersion>
                <file>
                  <path>${project.build.directory}/${project.build.finalName}.jar</path>
                </file>
              </newVersion>
              <parameter>
                <excludes>
                  <exclude>io.drl.vertx.impl</exclude>
                </excludes>
                <!-- That release's internal classes may have been renamed. -->
                <ignoreMissingClassesByRegularExpressions>
                  <ignoreMissingClassesByRegularExpression>io\.drl\.vertx\.impl\..*</ignoreMissingClassesByRegularExpression>
                </ignoreMissingClassesByRegularExpressions>
                <onlyModified>true</onlyModified>
                <breakBuildOnBinaryIncompatibleModifications>true</breakBuildOnBinaryIncompatibleModifications>
                <breakBuildOnSourceIncompatibleModifications>true</breakBuildOnSourceIncompatibleModifications>
              </parameter>
            </configuration>
            <executions>
              <execution>
                <phase>verify</phase>
                <goals>
                  <goal>cmp</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
    <!-- Writes the tests' coverage to target/site/jacoco. -->
    <profile>
      <id>coverage</id>
      <build>
        <plugins>
          <plugin>
            <groupId>org.jacoco</groupId>
            <artifactId>jacoco-maven-plugin</artifactId>
            <version>0.8.16</version>
            <executions>
              <execution>
                <id>coverage-agent</id>
                <goals>
                  <goal>prepare-agent</goal>
                </goals>
                <configuration>
                  <includes>
                    <include>io.drl.*</include>
                  </includes>
                  <append>false</append>
                </configuration>
              </execution>
              <execution>
                <id>coverage-report</id>
                <phase>test</phase>
                <goals>
                  <goal>report</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
    <!-- Fuzzes the frame and payload decoders; see docs/wire-format.md. -->
    <profile>
      <id>fuzz</id>
      <properties>
        <fuzz.seconds>600</fuzz.seconds>
        <fuzz.target>io.drl.vertx.impl.payload.DecoderFuzzer</fuzz.target>
      </properties>
      <dependencies>
        <dependency>
          <groupId>com.code-intelligence</groupId>
          <artifactId>jazzer</artifactId>
          <version>0.30.0</version>
          <scope>test</scope>
        </dependency>
      </dependencies>
      <build>
        <plugins>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>exec-maven-plugin</artifactId>
            <configuration>
              <executable>${java.home}/bin/java</executable>
              <classpathScope>test</classpathScope>
              <workingDirectory>${project.build.directory}</workingDirectory>
            </configuration>
            <executions>
              <execution>
                <id>fuzz-seeds</id>
                <phase>test</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <commandlineArgs>-cp %classpath ${fuzz.target} corpus</commandlineArgs>
                </configuration>
              </execution>
              <execution>
                <id>fuzz</id>
                <phase>test</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <!-- Jazzer's check of Unsafe trips over Netty's own queues as they are made. -->
                  <commandlineArgs>
                    -Xmx512m -Dio.netty.noUnsafe=true -cp %classpath
                    com.code_intelligence.jazzer.Jazzer --target_class=${fuzz.target}
                    --instrumentation_includes=io.drl.**${path.separator}com.fasterxml.**
                    -max_total_time=${fuzz.seconds} -timeout=10 corpus
                  </commandlineArgs>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
