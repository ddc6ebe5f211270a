package dev.neume.api.webhook;

import dev.neume.api.database.Database;
import dev.neume.api.database.SqlConnection;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;

/** The calls that are still to be made, in the catalogue's database. They hold only ids. */
final class WebhookQueue {
  /** How long a call that was taken is left to its taker, who may have died. */
  private static final Duration LEASE = Duration.ofMinutes(1);

  private final Database database;

  /**
   * @param id the same for every try
   * @param body the JSON of a {@link WebhookEvent} without its track
   */
  record Call(String id, int tries, String body) {}

  WebhookQueue(Database database) {
    this.database = database;
  }

  void add(WebhookTarget receiver, List<Call> calls) {
    database.write(
        sql ->
            sql.updateEach(
                "insert into webhook_calls values (?, ?, ?, 0, ?) on conflict do nothing",
                calls.stream()
                    .map(call -> List.of(call.id(), receiver.id(), Instant.now(), call.body()))
                    .toList()));
  }

  List<Call> take(WebhookTarget receiver, int limit) {
    Function<SqlConnection, List<Call>> due =
        sql ->
            sql.list(
                "select id, tries, body from webhook_calls where receiver = ? and due <= ?"
                    + " order by due limit ?",
                row -> new Call(row.getString(1), row.getInt(2), row.getString(3)),
                receiver.id(),
                Instant.now(),
                limit);
    if (database.read(due).isEmpty()) {
      return List.of();
    }
    return database.change(
        sql -> {
          List<Call> calls = due.apply(sql);
          sql.updateEach(
              "update webhook_calls set due = ? where id = ?",
              calls.stream().map(call -> List.of(Instant.now().plus(LEASE), call.id())).toList());
          return calls;
        });
  }

  void putOff(Call call, Duration wait) {
    database.write(
        sql ->
            sql.update(
                "update webhook_calls set due = ?, tries = tries + 1 where id = ?",
                Instant.now().plus(wait),
                call.id()));
  }

  void remove(List<Call> calls) {
    database.write(
        sql ->
            sql.updateEach(
                "delete from webhook_calls where id = ?",
                calls.stream().map(call -> List.of(call.id())).toList()));
  }
}
