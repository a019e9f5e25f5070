//! One trace a line, bare or in a table.

use ltlf_io::ErrorKind::{Ambiguous, Malformed, Unsupported};
use ltlf_io::{Format, Reader, Split};

use crate::outline::{read, read_with, refused};

#[test]
fn events_are_split_as_the_file_shows() {
    assert_eq!(read("5 22 5 \n\n# note\n22\t5\n"), "?5 22 5 / ?22 5");
    assert_eq!(read("open, read file,close,,\nopen\n"), "?open read·file close / ?open");
    assert_eq!(read("a,read file\nread file,a\na,a\n"), "?a read·file / ?read·file a / ?a a");
    assert_eq!(read("a;b;a\nb;a\n"), "?a b a / ?b a");
    assert_eq!(read("['a', 'b, c']\n['a']\n"), "?a b,·c / ?a");
    assert_eq!(read("abba\nbab\n"), "?a b b a / ?b a b");
    assert_eq!(
        read("run,event,time\nevent,run\ntime,run,run,event\n"),
        "?run event time / ?event run / ?time run run event"
    );
    assert_eq!(read("run,task\ntask,run\ntask,task\n"), "?run task / ?task run / ?task task");
    refused("a,,b\nb\n", Malformed, "no name");
}

#[test]
fn an_unclear_split_is_refused() {
    refused("login\nlogout\nerror\n", Ambiguous, "`with_split`");
    refused("a b c\nb a\na 1,5 c\n", Ambiguous, "`with_split`");
    assert_eq!(read_with(&Reader::new().with_split(Split::Whitespace), "login\nerror\n"), "?login / ?error");
}

#[test]
fn propositions_are_in_natural_order() {
    let sample = Reader::new().read_bytes("e10 E3 e2 10 9 b\n").unwrap().into_sample();
    assert_eq!(sample.propositions(), ["9", "10", "b", "e2", "E3", "e10"]);
}

#[test]
fn a_line_may_start_with_an_id_or_a_label() {
    assert_eq!(read("blk_-7,5 22\nblk_9,22\n"), "?blk_-7: 5 22 / ?blk_9: 22");
    assert_eq!(read("r1,a,b\nr2,b\n"), "?r1: a b / ?r2: b");
    assert_eq!(read("r1\ta b\nr2\tb a\n"), "?r1: a b / ?r2: b a");
    assert_eq!(read("r1,\"a,b\"\nr2,\"b,b\"\n"), "?r1: a b / ?r2: b b");
    assert_eq!(read("1,a,b\n0,b\n1,a\n"), "+a b / -b / +a");
    assert_eq!(read("+ a b\n- b\n"), "+a b / -b");
    let file = "1,2,2\n2,1\n3,1,1,2\n";
    refused(file, Ambiguous, "(`with_ids(true)`) or its first event (`with_ids(false)`)");
    assert_eq!(read_with(&Reader::new().with_ids(true), file), "?1: 2 2 / ?2: 1 / ?3: 1 1 2");
    assert_eq!(read_with(&Reader::new().with_ids(false), file), "?1 2 2 / ?2 1 / ?3 1 1 2");
}

#[test]
fn a_table_needs_no_header() {
    let (file, expected) =
        ("+,S1,\t\tacga\n-,7,\t\tggca\n+,S2,\t\tcaag\n", "+S1: a c g a / -7: g g c a / +S2: c a a g");
    assert_eq!(read(file), expected);
    assert_eq!(read(format!("Genes report,,\n,,\n{file}")), expected);
    assert_eq!(read(file.replace('\n', ",checked\n")), expected);
    assert_eq!(read(file.replace("S1", "S 1")), expected.replace("S1", "S 1"));
    assert_eq!(read("sep=,\nr1,a b\nr2,b a\n"), "?r1: a b / ?r2: b a");
    assert_eq!(read("Runs report,\n,\nr1,a b\nr2,b a\n"), "?r1: a b / ?r2: b a");
    assert_eq!(
        read_with(&Reader::new().with_positive_value("ok"), "ok,a b\nbad,b a\nok,b b\n"),
        "+a b / -b a / +b b"
    );
}

#[test]
fn a_table_may_have_a_header() {
    assert_eq!(read("Label;ID;Sequence\nyes;x;a b\nno;y;b\n"), "+x: a b / -y: b");
    assert_eq!(read("trace,label\na b,1\nb,0\n"), "+a b / -b");
    assert_eq!(read("BlockId,Features\nb1,\"[E5,E22]\"\nb2,[E5]\n"), "?b1: E5 E22 / ?b2: E5");
    let reader = Reader::new().with_sequence("path").with_label("won");
    assert_eq!(read_with(&reader, "won,path\ntrue,a b\nfalse,b a\n"), "+a b / -b a");
    assert_eq!(
        read_with(&Reader::new().with_format(Format::Sequences), "case,event\nx,y\n"),
        "?case event / ?x y"
    );
}

#[test]
fn lists_are_read_as_programs_print_them() {
    let lists = [
        ["('ER Triage', 'CRP')", "('CRP',)"],
        ["['ER Triage' 'CRP']", "['CRP']"],
        ["['ER Triage'\n 'CRP']", "['CRP']"],
        ["array(['ER Triage', 'CRP'], dtype='<U9')", "array(['CRP'], dtype=object)"],
        ["[np.str_('ER Triage'), np.str_('CRP')]", "[u'CRP']"],
        ["c(\"ER Triage\", \"CRP\")", "CRP"],
        ["[1] \"ER Triage\" \"CRP\"", "[1] \"CRP\""],
        ["{\"ER Triage\",CRP}", "{CRP}"],
        ["ARRAY['ER Triage','CRP']::text[]", "ARRAY['CRP']"],
        ["[\"ER\\u0020Triage\",\"CRP\"]", "[\"CRP\"]"],
        ["[ER Triage, CRP]", "[CRP]"],
        ["<ER Triage,CRP>", "<CRP>"],
        ["⟨ER Triage, CRP⟩", "⟨CRP⟩"],
        ["\"ER Triage\" CRP", "'CRP'"],
        ["ER Triage -> CRP", "CRP"],
        ["ER Triage->CRP", "CRP"],
        ["ER Triage → CRP", "CRP"],
        ["ER Triage\nCRP", "CRP"],
        ["ER Triage > CRP", "CRP"],
        ["'ER Triage' ==> 'CRP'", "CRP"],
    ];
    for [first, second] in lists {
        let [one, other] = [first, second].map(|list| list.replace('"', "\"\""));
        let table = format!("sequence,label\n\"{one}\",1\n\"{other}\",0\n");
        assert_eq!(read(table), "+ER·Triage CRP / -CRP", "{first}");
        if !first.contains('\n') {
            assert_eq!(read(format!("{first}\n{second}\n")), "?ER·Triage CRP / ?CRP", "{first}");
            assert_eq!(read(format!("+ {first}\n- {second}\n")), "+ER·Triage CRP / -CRP", "{first}");
        }
    }
    assert_eq!(read("['it\\'s', \"a, [b]\"]\n['x''y']\n"), "?it's a,·[b] / ?x'y");
    assert_eq!(read("[1 2 3]\n[ 3 10]\n"), "?1 2 3 / ?3 10");
    assert_eq!(read("x > 5 -> stop, now\nstop, now -> go\n"), "?x·>·5 stop,·now / ?stop,·now go");
}

#[test]
fn brackets_and_arrows_may_belong_to_names() {
    assert_eq!(read("(a) (b)\n(b)\n"), "?(a) (b) / ?(b)");
    assert_eq!(read("(())\n()()\n"), "?( ( ) ) / ?( ) ( )");
    assert_eq!(read("> a b\n> b\n"), "?> a b / ?> b");
    assert_eq!(read("[a] [b]\n[b] [b]\n"), "?[a] [b] / ?[b] [b]");
    assert_eq!(read("<s> a </s>\n<s>\n"), "?<s> a </s> / ?<s>");
    assert_eq!(read("a -> b;b -> c\nb -> c\nc;c\n"), "?a·->·b b·->·c / ?b·->·c / ?c c");
    assert_eq!(read("a->b b->c\nb->c\n"), "?a->b b->c / ?b->c");
    assert_eq!(read("( ( ) )\n( ) )\n".replace("( (", "a ( (")), "?a ( ( ) ) / ?( ) )");
    assert_eq!(read("( ) ( )\n( ( ) )\n"), "?( ) ( ) / ?( ( ) )");
    assert_eq!(read("open(f) close(f)\nopen(f)\n"), "?open(f) close(f) / ?open(f)");
}

#[test]
fn a_list_that_is_no_trace_is_refused() {
    let cell = |list: &str| format!("sequence;label\n{list};1\n");
    refused(cell("[1 2 3 ... 8 9]"), Malformed, "shortened");
    refused(cell("[open, read, clo..."), Malformed, "shortened");
    refused(cell("{'a', 'b'}"), Unsupported, "set");
    refused(cell("[('a', 1), ('b', 2)]"), Unsupported, "lists or pairs");
    refused("sequence;label\nc(1, 5);1\n1:3;0\n", Ambiguous, "\"1:3\"");
    refused(cell("f(a,b) g(b,a)"), Ambiguous, "pieces of one name");
    refused(cell("school-school-job-job-school-job-job"), Ambiguous, "'-'");
    refused(cell("order / pay / ship"), Ambiguous, "'/'");
}
