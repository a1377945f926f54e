// Runs the actor of docs/kotlin.md, and the other forms which that page calls safe or unsafe.

import io.drl.vertx.Actor
import io.drl.vertx.ActorRef
import io.drl.vertx.ActorSystem
import io.drl.vertx.StopCause
import io.vertx.core.Future
import io.vertx.core.Vertx
import io.vertx.kotlin.coroutines.coAwait
import io.vertx.kotlin.coroutines.dispatcher
import io.vertx.kotlin.coroutines.vertxFuture
import java.util.concurrent.CountDownLatch
import java.util.concurrent.LinkedBlockingQueue
import java.util.concurrent.TimeUnit.SECONDS
import java.util.concurrent.atomic.AtomicInteger
import java.util.logging.Logger
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.delay
import kotlinx.coroutines.launch
import kotlinx.coroutines.withContext

const val PRICE = 3
const val PATIENCE = 20L

typealias Query = (String) -> Int

/** A query that blocks until it is let go. */
class Gate : Query {
  val calls = AtomicInteger()
  private val entered = CountDownLatch(1)
  private val opened = CountDownLatch(1)

  override fun invoke(item: String): Int {
    calls.incrementAndGet()
    entered.countDown()
    check(opened.await(PATIENCE, SECONDS))
    return PRICE
  }

  fun awaitCaller() = check(entered.await(PATIENCE, SECONDS)) { "The query was not called." }

  fun open() = opened.countDown()
}

/** Has no finishFirst, which would keep it awake by itself, and suspends in every way. */
class SideBySide(private val query: Query) : Actor<Quote>() {
  private val executor by lazy { vertx.createSharedWorkerExecutor("ordered") }

  override fun receive(message: Quote) {
    vertxFuture {
      delay(1)
      val item = hold { executor.executeBlocking { message.item } }.coAwait()
      val price = withContext(Dispatchers.IO) { query(item) }
      message.replyTo.tell(spawn { Prices { price } }.quote().coAwait())
    }.onFailure(message.replyTo::fail)
  }
}

class ScopedChild(private val query: Query) : Actor<Quote>() {
  override fun receive(message: Quote) {
    vertxFuture { coroutineScope { launch { answer(message, query) } } }
  }
}

class UnscopedChild(private val query: Query) : Actor<Quote>() {
  override fun receive(message: Quote) {
    vertxFuture { launch { answer(message, query) } }
  }
}

class Launcher(private val query: Query) : Actor<Quote>() {
  override fun receive(message: Quote) {
    CoroutineScope(vertx.dispatcher()).launch { answer(message, query) }
  }
}

class TellsFromIo : Actor<Quote>() {
  override fun receive(message: Quote) {
    vertxFuture { withContext(Dispatchers.IO) { message.replyTo.tell(PRICE) } }
      .onFailure(message.replyTo::fail)
  }
}

suspend fun answer(message: Quote, query: Query) {
  val price = withContext(Dispatchers.IO) { query(message.item) }
  runCatching { message.replyTo.tell(price) } // throws if the actor has been collected
}

fun ActorRef<Quote>.quote(): Future<Int> = ask { Quote("tea", it) }

fun <T> Future<T>.get(): T = await(PATIENCE, SECONDS)

fun <T> expect(what: String, expected: T, actual: T) =
  check(actual == expected) { "$what: expected $expected, but got $actual." }

class Checks(private val system: ActorSystem, private val log: LinkedBlockingQueue<String>) {
  private val lateCallbacks get() = system.statistics().lateCallbacks

  /** Runs a collection while an actor that nobody can reach is inside Dispatchers.IO. */
  private inner class Abandoned(make: (Query) -> Actor<Quote>) {
    val gate = Gate()
    private val verticle = make(gate)
    val name: String = verticle.javaClass.name
    private val actor = system.spawn { verticle }
    val stopped: Future<StopCause> = actor.stopped()
    val price = actor.quote()

    init {
      actor.release()
      gate.awaitCaller()
      system.collectNow().get()
    }
  }

  fun safe(make: (Query) -> Actor<Quote>) = with(Abandoned(make)) {
    expect("$name stopped during its query", false, stopped.isComplete)
    gate.open()
    expect("The answer of $name", PRICE, price.get())
    expect("The end of $name", StopCause.COLLECTED, stopped.get())
    expect("Late callbacks after $name", 0, lateCallbacks)
    expect("The log after $name", emptyList(), log.toList())
  }

  fun loud(make: (Query) -> Actor<Quote>) = with(Abandoned(make)) {
    val before = lateCallbacks
    expect("The end of $name during its query", StopCause.COLLECTED, stopped.get())
    gate.open()
    val warned = generateSequence { log.poll(PATIENCE, SECONDS) }
      .any { it.startsWith("WARNING A callback reached $name ") }
    expect("A warning that names $name", true, warned)
    expect("Late callbacks after $name", before + 1, lateCallbacks)
  }

  fun oneAtATime() {
    val gate = Gate()
    val prices = system.spawn { Prices(gate) }
    val answers = listOf(prices.quote(), prices.quote())
    gate.awaitCaller()
    system.collectNow().get() // a turn of the actor's thread, in which it could take the second
    gate.open()
    expect("Two answers", listOf(PRICE, PRICE), answers.map { it.get() })
    expect("Queries for two messages", 1, gate.calls.get())
  }

  fun failure(what: String, text: String, make: () -> Actor<Quote>) {
    val failure = runCatching { system.spawn { make() }.quote().get() }.exceptionOrNull()
    check(text in failure.toString()) { "$what: expected '$text', but got $failure." }
  }
}

fun main() {
  val log = LinkedBlockingQueue<String>()
  val logger = Logger.getLogger("io.drl.vertx")
  logger.setFilter { record ->
    log.add("${record.level} ${record.message}")
    false
  }
  val vertx = Vertx.vertx().exceptionHandler { log.add("Unhandled $it") }
  try {
    with(Checks(ActorSystem.of(vertx), log)) {
      safe(::Prices)
      safe(::SideBySide)
      safe(::ScopedChild)
      oneAtATime()
      loud(::Launcher)
      loud(::UnscopedChild)
      failure("An exception", "no such item") { Prices { error("no such item") } }
      failure("A reference on Dispatchers.IO", "outside any actor", ::TellsFromIo)
    }
    println("checked")
  } catch (failure: Throwable) {
    log.forEach(System.err::println)
    throw failure
  } finally {
    logger.filter = null
    vertx.close().await()
  }
}
