//! A validator for JSON-like values, safe against "billion laughs" in the document and in the rules.
//!
//! Formats with references, like YAML, let a few lines stand for a billion values. Here a reference
//! stays one shared node, and each pair of a rule and a value is checked once.

use tiered::{Term, measure, tiered};

tiered! {
    enum Value { Number(f64), Text(String), List(Vec<Value>), Record(Vec<(String, Value)>) }

    enum Rule {
        Between(f64, f64),
        StartsWith(String),
        /// A list, with every item obeying the rule.
        Each(Rule),
        /// A record that has this field, with a value that obeys the rule.
        Field(String, Rule),
        All(Vec<Rule>),
        Either(Rule, Rule),
    }

    /// The way down to the first value that breaks a rule, and then what is wrong with it.
    enum Violation { Item(usize, Violation), Field(String, Violation), Problem(String) }

    /// Every call descends into the rule, the value or both. Collecting into a `Result` stops at the first error.
    fn check(rule: &Rule, value: &Value) -> Result<(), Violation> {
        match (rule, value) {
            (Rule::Between(low, high), Value::Number(n)) if low <= n && n <= high => Ok(()),
            (Rule::Between(low, high), _) => Err(Violation::Problem(not_between(*low, *high))),
            (Rule::StartsWith(prefix), Value::Text(text)) if starts_with(text, prefix) => Ok(()),
            (Rule::StartsWith(prefix), _) => Err(Violation::Problem(expected("a text that starts with", prefix))),
            (Rule::Each(rule), Value::List(items)) => items
                .iter()
                .enumerate()
                .map(|(index, item)| match check(rule, item) {
                    Ok(()) => Ok(()),
                    Err(inner) => Err(Violation::Item(index, inner)),
                })
                .collect(),
            (Rule::Each(_), _) => Err(Violation::Problem("expected a list".to_string())),
            (Rule::Field(name, rule), Value::Record(fields)) if fields.iter().any(|(key, _)| key == name) => fields
                .iter()
                .filter(|(key, _)| key == name)
                .map(|(_, field)| match check(rule, field) {
                    Ok(()) => Ok(()),
                    Err(inner) => Err(Violation::Field(name.clone(), inner)),
                })
                .collect(),
            (Rule::Field(name, _), _) => Err(Violation::Problem(expected("a record with the field", name))),
            (Rule::All(rules), _) => rules.iter().map(|rule| check(rule, value)).collect(),
            (Rule::Either(first, _), _) if check(first, value).is_ok() => Ok(()),
            (Rule::Either(_, second), _) => check(second, value),
        }
    }

    /// The number of texts in the expanded document.
    #[degree(1)]
    fn texts(value: &Value) -> u128 {
        match value {
            Value::Number(_) => 0,
            Value::Text(_) => 1,
            Value::List(items) => items.iter().map(texts).sum(),
            Value::Record(fields) => fields.iter().map(|(_, field)| texts(field)).sum(),
        }
    }

    // Tiered code can only store and compare strings. The compiler takes our word that these three are
    // cheap, which they are: none is ever given a string that another one made.
    #[trusted]
    fn starts_with(text: &str, prefix: &str) -> bool {
        text.starts_with(prefix)
    }

    #[trusted]
    fn expected(what: &str, name: &str) -> String {
        format!("expected {what} {name:?}")
    }

    #[trusted]
    fn not_between(low: f64, high: f64) -> String {
        format!("expected a number from {low} to {high}")
    }
}

/// Spells a violation as `$.field[3]: problem`.
fn describe(mut violation: Violation) -> String {
    let mut path = String::from("$");
    loop {
        let (segment, inner) = match violation.view() {
            ViolationView::Item(index, inner) => (format!("[{index}]"), inner),
            ViolationView::Field(name, inner) => (format!(".{name}"), inner),
            ViolationView::Problem(problem) => return format!("{path}: {problem}"),
        };
        path += &segment;
        violation = inner;
    }
}

const LEVELS: usize = 9;

/// Lists of ten, nested nine deep, that say "lol" everywhere but in the very last place.
fn document(last: &str) -> Value {
    let (mut laughs, mut ending) = (Value::Text("lol".into()), Value::Text(last.into()));
    for _ in 0..LEVELS {
        ending = Value::List([vec![laughs.clone(); 9], vec![ending]].concat());
        laughs = Value::List(vec![laughs; 10]);
    }
    Value::Record(vec![("version".into(), Value::Number(2.0)), ("laughs".into(), ending)])
}

fn main() {
    // Each level names the rule below it twice, so the rules unfold exponentially too.
    let laugh = Rule::Either(Rule::StartsWith("ha".into()), Rule::StartsWith("lo".into()));
    let laughs = (0..LEVELS).fold(laugh, |rule, _| Rule::Each(Rule::All(vec![rule.clone(), rule])));
    let version = Rule::Field("version".into(), Rule::Between(1.0, 3.0));
    let schema = Rule::All(vec![version, Rule::Field("laughs".into(), laughs)]);

    let good = document("haha");
    println!("document: {} texts in {} nodes", texts(&good), good.dag_size());
    assert_eq!(texts(&good), 1_000_000_000);

    let (verdict, cost) = measure(|| check(&schema, &good));
    println!("verdict: {verdict:?}, in {} steps", cost.steps);
    assert_eq!(verdict, Ok(()));
    assert!(cost.steps <= (schema.dag_size() * good.dag_size()) as u64);

    // The one bad text in a billion is found where it was put.
    let message = describe(check(&schema, &document("sob")).expect_err("a sob is no laugh"));
    println!("with a sob at the end: {message}");
    assert_eq!(message, format!("$.laughs{}: expected a text that starts with \"lo\"", "[9]".repeat(LEVELS)));
}

#[test]
fn runs() {
    main();
}

#[test]
fn each_rule_says_what_it_expected() {
    let field = |name: &str, rule| Rule::Field(name.into(), rule);
    let verdict = |rule| check(&rule, &document("lol")).map_err(describe);
    assert_eq!(verdict(field("version", Rule::Between(2.0, 2.0))), Ok(()));
    for (rule, message) in [
        (field("version", Rule::Between(3.0, 4.5)), "$.version: expected a number from 3 to 4.5"),
        (field("version", Rule::Each(Rule::All(vec![]))), "$.version: expected a list"),
        (
            field("laughs", Rule::Each(field("a", Rule::All(vec![])))),
            "$.laughs[0]: expected a record with the field \"a\"",
        ),
        (field("author", Rule::All(vec![])), "$: expected a record with the field \"author\""),
    ] {
        assert_eq!(verdict(rule), Err(message.into()));
    }
}
