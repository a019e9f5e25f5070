//! Only the list that holds the events makes steps.

use ltlf_io::ErrorKind::{Ambiguous, Malformed};
use ltlf_io::Reader;

use crate::outline::{noted, read, read_with, refused};

const OTLP: &str = r#"{"resourceSpans": [{"resource": {"attributes": [{"key": "service.name", "value": {"stringValue": "shop"}}]},
  "scopeSpans": [{"spans": []}, {"scope": {"name": "web"}, "spans": [
    {"traceId": "t", "spanId": "2", "name": "query", "startTimeUnixNano": "1700000000000000002", "endTimeUnixNano": "1700000000000000003",
     "events": [{"name": "retry", "timeUnixNano": "1"}, {"name": "retry", "timeUnixNano": "2"}]},
    {"traceId": "t", "spanId": "1", "name": "request", "startTimeUnixNano": "1700000000000000001", "endTimeUnixNano": "1700000000000000009",
     "attributes": [{"key": "route", "value": {"stringValue": "/a"}}, {"key": "code", "value": {"intValue": "500"}}]}]}]}]}"#;

#[test]
fn spans_need_no_setting() {
    let jaeger = r#"{"data": [{"traceID": "t", "spans": [
        {"traceID": "t", "spanID": "2", "operationName": "query", "startTime": 20, "references": [{"traceID": "t"}], "logs": [{"timestamp": 1}]},
        {"traceID": "t", "spanID": "1", "operationName": "request", "startTime": 10, "tags": [{"key": "event", "value": "x"}]}],
        "processes": {"p1": {"serviceName": "shop", "tags": []}}}], "errors": null}"#;
    let zipkin = r#"[{"traceId": "t", "id": "2", "name": "query", "timestamp": 20, "annotations": [{"timestamp": 1}, {"timestamp": 2}]},
        {"traceId": "t", "id": "3"}, {"traceId": "t", "id": "1", "name": "request", "timestamp": 10, "debug": true}]"#;
    let console = r#"{"name": "query", "context": {"trace_id": "t", "span_id": "2"}, "start_time": "2024-01-01T00:00:02Z", "end_time": "2024-01-01T00:00:03Z"}
        {"name": "request", "context": {"trace_id": "t", "span_id": "1"}, "start_time": "2024-01-01T00:00:01Z", "end_time": "2024-01-01T00:00:09Z"}"#;
    let table = "trace_id,span_id,name,start_time,end_time\nt,2,query,2,3\nt,1,request,1,9\n";
    for file in [OTLP, &format!("{{}}\n{OTLP}"), jaeger, zipkin, &format!("[{zipkin}, []]"), console, table] {
        assert_eq!(read(file), "?t: request query", "{file}");
    }
    noted(&Reader::new(), zipkin, "left out 1 record with no \"name\"");
    assert_eq!(read_with(&Reader::new().with_activity("name"), OTLP), "?t: request query");
}

#[test]
fn a_tag_is_a_column_once_it_is_named() {
    let reader = Reader::new().with_classifier("service.name+name").with_proposition("attributes.code > 499");
    assert_eq!(read_with(&reader, OTLP), "?t: shop+request&attributes.code·>·499 shop+query");
}

#[test]
fn other_lists_repeat_no_event() {
    let items = r#""items": [{"sku": "a", "n": 1}, {"sku": "b", "n": 1}]"#;
    let files = [
        format!(r#"{{"case": 7, "activity": "a", {items}}} {{"case": 7, "activity": "b", "items": []}}"#),
        format!(r#"{{"case": 7, {items}, "history": {{"entries": [{{"activity": "a", {items}}}, {{"activity": "b"}}]}}}}"#),
        format!(r#"{{"users": [{{"name": "u"}}], "log": [{{"case": 7, "events": ["a", "b"], {items}}}]}}"#),
        format!(r#"{{"case": 7, "time": 0, "a": 1, "b": 0, {items}}} {{"case": 7, "time": 1, "a": 0, "b": 1}}"#),
        r#"{"case": 7, "task": "t", "time": 0, "events": [{"activity": "b", "time": 2}, {"activity": "a", "time": 1}]}"#.to_owned(),
        r#"{"case": 7, "steps": [{"a": true, "b": false}, {"a": false, "b": true}], "tags": [{"name": "x"}]}"#.to_owned(),
        r#"{"meta": {"session": 7}, "data": {"action": "a"}} {"meta": {"session": 7}, "data": {"action": "b"}}"#.to_owned(),
        r#"{"timed_out": false, "hits": [{"_id": "x", "_source": {"case": 7, "event": "a"}}, {"_id": "y", "_source": {"case": 7, "event": "b"}}]}"#.to_owned(),
    ];
    for file in files {
        assert_eq!(read(&file), "?7: a b", "{file}");
    }
}

#[test]
fn a_doubt_about_the_list_is_said() {
    let both = r#"{"case": 1, "event": "x", "steps": [{"event": "a"}, {"event": "b"}]}"#;
    assert_eq!(read(both), "?1: x");
    noted(&Reader::new(), both, "`with_activity` \"steps.event\"");
    assert_eq!(read_with(&Reader::new().with_activity("steps.event"), both), "?1: a b");
    let twins = r#"{"case": 1, "planned": [{"event": "a"}], "done": [{"event": "b"}]}"#;
    refused(twins, Ambiguous, "\"planned.event\", \"done.event\"");
    assert_eq!(read_with(&Reader::new().with_activity("done.event"), twins), "?1: b");
    refused("{\"case\": 1, \"log\": [{\"event\": \"a\"}]}\n{\"case\": 2, \"log\": []}", Malformed, "line 2");
}

#[test]
fn steps_may_be_objects_of_booleans() {
    let file = r#"[[{"req": true, "ack": false, "x": false}, {}], [{"req": 1, "ack": 1}]]"#;
    assert_eq!(read(file), "?req _ / ?ack&req");
    assert_eq!(Reader::new().read_bytes(file).unwrap().sample().propositions(), ["ack", "req", "x"]);
    refused(r#"[[{"req": true}, {"req": 7}]]"#, Malformed, "expected true or false for \"req\"");
}
