use crate::Folder;

#[test]
fn each_message_names_the_culprit_and_the_cure() {
    let folder = Folder::with(&[
        ("split.csv", "source,target,km\nA,B,1\nC,D,1\n"),
        ("negative.csv", "source,target,km\nA,B,1\nB,C,-40\n"),
        ("unknown.csv", "source,target,slots\nA,B,1\nA,Oslo,1\n"),
        ("wide.csv", "source,target,slots\nA,B,321\n"),
        ("across.csv", "source,target,slots\nA,D,1\n"),
        ("empty.csv", ""),
    ]);
    let cases: &[(&str, &[&str])] = &[
        (
            "split.csv --demands unknown.csv",
            &["unknown.csv, line 3", "\"Oslo\"", "Correct the name"],
        ),
        ("split.csv --demands wide.csv", &["A → B", "321", "Split the demand"]),
        ("split.csv --demands across.csv", &["no route from A to D", "Add a link"]),
        ("negative.csv", &["negative.csv, line 3", "\"-40\""]),
        ("empty.csv", &["empty.csv", "empty", "source,target,km"]),
        ("split.csv --demands across.csv --scale 0", &["scale is 0", "above 0"]),
        ("nsfnet --both-ways", &["listed demands", "--demands"]),
        ("nsfnet --x 4", &["X is 4", "Raise X to 5"]),
        ("nsfnet --x 4000000000", &["Lower X"]),
        ("nsfnet --ar 0.5", &["AR is 0.5"]),
        ("nsfnet --ar 1e-300", &["AR is 1e-300,"]),
        ("nsfnet --ar NaN", &["AR is NaN"]),
        ("nsfnet --requests 7", &["even number"]),
        ("nsfnet --cores 8", &["8 cores", "7, 12, 19"]),
        ("nsfnet --orders 0", &["orders is 0"]),
        ("nsfnet --mode both", &["\"both\"", "one-way"]),
        ("arpanet", &["arpanet", "n6s8, nsfnet, cost239"]),
    ];
    for (arguments, words) in cases {
        folder.assert_fails(&format!("plan {arguments}"), 2, words);
    }
}

#[test]
fn one_demand_over_thousands_of_huge_fibres_is_refused_for_its_memory() {
    let chain = String::from_iter((1..3000).map(|node| format!("N{},N{node},1\n", node - 1)));
    let folder = Folder::with(&[
        ("chain.csv", &format!("source,target,km\n{chain}")),
        ("far.csv", "source,target,slots\nN0,N2999,1\n"),
    ]);
    folder.assert_fails("plan chain.csv --demands far.csv --cores 37 --slots 4096", 2, &["memory"]);
}
