//! Each input flag reaches the reader.

use crate::sandbox::Sandbox;

#[test]
fn each_flag_changes_how_a_file_is_read() {
    let dated = "case,activity,time\nx,a,01/02/2024\nx,b,02/01/2024\n";
    let labelled = "case,activity,label\nx,a,1\ny,b,0\n";
    let cases = [
        (dated, "--day-first", "x\tfails\n"),
        (dated, "--month-first", "x\tholds\n"),
        (dated, "--no-timestamp", "x\tholds\n"),
        ("p,q,r\nx,a,2\nx,b,1\n", "--case p --activity q --timestamp r --header", "x\tfails\n"),
        ("x,a\ny,b\n", "--no-header --case 1 --activity 2", "x\tholds\ny\tfails\n"),
        ("case:activity\nx:a\n", "--delimiter :", "x\tholds\n"),
        ("id,p,q\nx,a/b,b/a\n", "--sequence q --split /", "x\tfails\n"),
        (labelled, "", "x\ttrue positive\ny\ttrue negative\n"),
        (labelled, "--no-label", "x\tholds\ny\tfails\n"),
        (labelled, "--ignore label", "x\tholds\ny\tfails\n"),
        (
            "case,activity,k\nx,a,up\ny,b,down\n",
            "--label k --positive-value up",
            "x\ttrue positive\ny\ttrue negative\n",
        ),
        ("case,activity\nx,a\nx,end\ny,end\n", "--label-event end --drop-empty", "x\ttrue positive\n"),
        ("x a b\n", "--format sequences --ids", "x\tholds\n"),
        ("x a b\n", "--format sequences --no-ids", "1\tfails\n"),
    ];
    let bolt = Sandbox::new();
    for (content, flags, verdicts) in cases {
        bolt.write("log", content);
        bolt.succeeds(&format!("check log a --all {flags}")).prints(verdicts);
    }
    bolt.write("log", b"case,activity\n\xe9,a\n");
    bolt.succeeds("check log a --encoding windows-1251").prints("й\tholds\n");
}

#[test]
fn bad_input_is_refused_with_place_and_cause() {
    let bolt = Sandbox::new();
    bolt.write("ragged.trace", "1,0;0,1\n1,0;1\n---\n0,0\n");
    bolt.write("lasso.trace", "1;1::0\n---\n0;0::1\n");
    bolt.write("new.txt", "a b\nb a\n");
    bolt.refuses("learn ragged.trace", "ragged.trace: line 2");
    bolt.refuses("learn lasso.trace", "--finite");
    bolt.succeeds("learn lasso.trace --finite").prints("x0\n");
    bolt.refuses("learn new.txt", "labels come from --label");
    bolt.refuses("learn absent.json", "absent.json: cannot open");
    bolt.refuses("learn easy.trace --max-input 10", "--max-input");
    bolt.refuses("learn", "no input");
    bolt.refuses("learn - --positive -", "only once");
}
