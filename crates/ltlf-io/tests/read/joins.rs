//! Ids that meet across rows and files.

use ltlf_io::{Dataset, ErrorKind, Input, ReadError, Reader};

use crate::outline::{outline, read};

fn joined(reader: &Reader, log: &str, labels: &str) -> Result<String, ReadError> {
    reader.read([Input::bytes(log), Input::bytes(labels).labels()]).map(|dataset| outline(dataset.sample()))
}

#[test]
fn a_whole_number_is_one_id_in_any_spelling() {
    let reader = Reader::new();
    assert_eq!(
        joined(&reader, "case,activity\n1,a\n10,b\n", "case,label\n1.0,1\n10.00,0\n").unwrap(),
        "+1: a / -10: b"
    );
    assert_eq!(joined(&reader, "case,activity\n1.0,a\n2.0,b\n", "1,0\n2,1\n").unwrap(), "-1.0: a / +2.0: b");
    assert_eq!(
        read("case,activity\n1,a\n1.0,b\n1.10,c\n1.1,d\n01,e\nv1.0,f\nv1,g\n").matches('?').count(),
        6
    );
}

#[test]
fn labels_are_joined_by_the_column_of_the_case() {
    let (log, reader) = ("order_no,activity\n1,a\n2,b\n", Reader::new().with_case("order_no"));
    for header in ["id,order_no", "id,order", "case,OrderNo"] {
        assert_eq!(
            joined(&reader, log, &format!("{header},label\n2,1,1\n1,2,0\n")).unwrap(),
            "+1: a / -2: b"
        );
    }
    assert_eq!(joined(&reader, log, "id,key,label\n8,1,1\n9,2,0\n").unwrap(), "+1: a / -2: b");
    let error = joined(&reader, log, "id,key,label\n2,1,1\n1,2,0\n").unwrap_err();
    assert!(error.kind() == ErrorKind::Ambiguous && error.reason().contains("\"order_no\""), "{error}");
    let (log, labels) = ("u,s,activity\nx,1,a\ny,1,b\n", "s,u,label\n1.0,y,1\n1.0,x,0\n");
    assert_eq!(joined(&Reader::new().with_case("u+s"), log, labels).unwrap(), "-x+1: a / +y+1: b");
}

#[test]
fn a_case_in_two_files_is_pointed_out() {
    let (first, second) = ("case,activity\no1,a\no2,a\n", "case,activity\no1,b\n");
    let notes = |dataset: Dataset| dataset.description().notes().collect::<String>();
    let days = Reader::new().read([Input::bytes(first).with_name("day1"), Input::bytes(second)]).unwrap();
    assert!(notes(days).contains("shares 1 id with earlier ones, such as \"o1\" with \"day1\""));
    let classes =
        Reader::new().read([Input::bytes(first).positive(), Input::bytes(second).negative()]).unwrap();
    assert_eq!(notes(classes), "");
}
