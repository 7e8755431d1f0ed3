package dev.whittle.cluster;

import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/**
 * An S3 server, HDFS and YARN, all on loopback, from the files that {@code .ci/storage} installs.
 */
final class Services implements AutoCloseable {
  /** Holds moto, and for each Spark its PySpark and the jars of its S3 client. */
  static final Path TOOLS = Path.of(System.getProperty("whittle.tools", ""));

  private static final String HOST = Processes.LOOPBACK;

  private final Path folder;
  private final Processes processes;
  private final Configuration site = new Configuration(false);

  Services(Path folder) {
    this.folder = folder;
    this.processes = new Processes(folder);
  }

  private static String freeAddress() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getByName(HOST))) {
      return HOST + ":" + socket.getLocalPort();
    }
  }

  private void set(String... settings) {
    Stream.of(settings)
        .map(setting -> setting.split("=", 2))
        .forEach(pair -> site.set(pair[0], pair[1]));
  }

  /** Starts the two stores, and gives their settings to a client in this process. */
  void start(Configuration client) throws IOException, InterruptedException {
    String s3 = freeAddress();
    set(
        "fs.s3a.endpoint=http://" + s3,
        "fs.s3a.endpoint.region=us-east-1",
        "fs.s3a.path.style.access=true",
        "fs.s3a.connection.ssl.enabled=false",
        "fs.s3a.aws.credentials.provider=org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
        "fs.s3a.access.key=made-up",
        "fs.s3a.secret.key=made-up",
        "hadoop.tmp.dir=" + folder.resolve("hadoop"),
        "dfs.replication=1",
        "dfs.client.block.write.locateFollowingBlock.initial.delay.ms=5",
        "dfs.client.block.write.locateFollowingBlock.retries=12",
        "dfs.datanode.hostname=" + HOST,
        "dfs.namenode.safemode.extension=0");
    site.forEach(setting -> client.set(setting.getKey(), setting.getValue()));
    for (String server :
        List.of(
            "dfs.namenode.rpc-address",
            "dfs.namenode.http-address",
            "dfs.datanode.address",
            "dfs.datanode.ipc.address",
            "dfs.datanode.http.address",
            "yarn.resourcemanager.address",
            "yarn.resourcemanager.scheduler.address",
            "yarn.resourcemanager.admin.address",
            "yarn.resourcemanager.resource-tracker.address",
            "yarn.resourcemanager.webapp.address",
            "yarn.nodemanager.address",
            "yarn.nodemanager.localizer.address",
            "yarn.nodemanager.webapp.address")) {
      site.set(server, freeAddress());
    }
    set(
        "yarn.nodemanager.hostname=" + HOST,
        "yarn.nodemanager.log-dirs=" + folder.resolve("containers"),
        "yarn.nodemanager.vmem-check-enabled=false",
        "yarn.nodemanager.pmem-check-enabled=false",
        "yarn.nodemanager.disk-health-checker.enable=false",
        "yarn.resourcemanager.am.max-attempts=1",
        "yarn.resourcemanager.scheduler.class=org.apache.hadoop.yarn.server.resourcemanager.scheduler.fifo.FifoScheduler");
    Path conf = Files.createDirectory(folder.resolve("conf"));
    for (String name : List.of("core-site.xml", "hdfs-site.xml", "yarn-site.xml")) {
      try (OutputStream out = Files.newOutputStream(conf.resolve(name))) {
        site.writeXml(out);
      }
    }

    Path moto = folder.resolve("moto.log");
    processes.launch(
        List.of("/usr/bin/python3", "-m", "moto.server", "-H", HOST, "-p", s3.split(":")[1]),
        Map.of("PYTHONPATH", TOOLS.resolve("moto").toString()),
        moto);
    processes
        .run(hadoop("hdfs.server.namenode.NameNode", "-format", "-nonInteractive"), Map.of())
        .ok();
    processes.await(daemon("hdfs.server.namenode.NameNode"), "(NameNode RPC up)");
    processes.await(daemon("hdfs.server.datanode.DataNode"), "(Successfully sent block report)");
    processes.await(moto, "(Running on)");
    HttpClient.newHttpClient()
        .send(
            HttpRequest.newBuilder(URI.create("http://" + s3 + "/whittle"))
                .PUT(HttpRequest.BodyPublishers.noBody())
                .build(),
            HttpResponse.BodyHandlers.discarding());
  }

  void startYarn() throws IOException, InterruptedException {
    processes.await(
        daemon("yarn.server.resourcemanager.ResourceManager"), "(Transitioned to active)");
    processes.await(
        daemon("yarn.server.nodemanager.NodeManager"), "(Registered with ResourceManager)");
  }

  /** The top folder of a store: file, hdfs or s3a. */
  String root(String scheme) {
    return scheme
        + "://"
        + Map.of("file", folder, "hdfs", site.get("dfs.namenode.rpc-address"), "s3a", "whittle")
            .get(scheme);
  }

  private Path daemon(String main) throws IOException {
    Path log = folder.resolve(main + ".log");
    processes.launch(hadoop(main), Map.of("JAVA_HOME", System.getProperty("java.home")), log);
    return log;
  }

  private List<String> hadoop(String main, String... arguments) {
    String classpath =
        folder.resolve("conf")
            + ":"
            + TOOLS.resolve("hadoop/*")
            + ":"
            + TOOLS.resolve("3/pyspark/jars/*");
    return Stream.concat(
            Stream.of(
                Processes.JAVA,
                "@" + Cluster.HOME.resolve("conf/jvm.options"),
                "-Xmx500m",
                "-XX:TieredStopAtLevel=1",
                "-Dlog4j2.level=INFO",
                "-cp",
                classpath,
                "org.apache.hadoop." + main),
            Stream.of(arguments))
        .toList();
  }

  /** Runs the shaded jar through the spark-submit of Spark 3 or 4. */
  Processes.Outcome submit(int spark, String options, String line, Map<String, String> more)
      throws IOException, InterruptedException {
    Path home = TOOLS.resolve(spark + "/pyspark");
    String command =
        "%s/bin/spark-submit %s --driver-java-options -XX:TieredStopAtLevel=1 --conf spark.ui.enabled=false --conf spark.sql.shuffle.partitions=2 %s %s"
            .formatted(home, options, Cluster.TARGET.resolve("whittle.jar"), line);
    Map<String, String> environment = new HashMap<>(more);
    environment.putAll(
        Map.of(
            "SPARK_HOME",
            home.toString(),
            "HADOOP_CONF_DIR",
            folder.resolve("conf").toString(),
            "SPARK_DIST_CLASSPATH",
            TOOLS.resolve(spark + "/s3/*").toString(),
            "AWS_EC2_METADATA_DISABLED",
            "true"));
    return processes.run(List.of(command.split(" ")), environment);
  }

  /** What YARN's containers have printed. */
  String containerLogs() throws IOException {
    StringBuilder logs = new StringBuilder();
    try (Stream<Path> files = Files.walk(folder.resolve("containers"))) {
      for (Path file : files.filter(path -> path.toString().matches(".*/std(out|err)")).toList()) {
        logs.append(Files.readString(file));
      }
    }
    return logs.toString();
  }

  @Override
  public void close() {
    processes.close();
  }
}
