//! Rewrites what is nearly JSON as JSON: that of JavaScript and Python, with comments, trailing commas,
//! single quotes, bare keys, tuples, `None`, `NaN` and `Infinity`. Each line stays where it was.

/// What an open bracket began.
#[derive(PartialEq)]
enum Open {
    List,
    Object,
    /// A call such as `np.float64(5)`, which stands for its argument.
    Call,
}

pub(super) fn to_json(mut text: &str) -> String {
    let (mut json, mut open) = (String::with_capacity(text.len()), Vec::new());
    while let Some(mark) = text.chars().next() {
        let after = &text[mark.len_utf8()..];
        text = match mark {
            _ if comment(text).is_some() => {
                let (comment, rest) = text.split_at(comment(text).unwrap_or_default());
                json.extend(comment.matches('\n'));
                rest
            }
            '"' | '\'' => string(after, mark, &mut json),
            '[' | '(' | '{' => {
                open.push(if mark == '{' { Open::Object } else { Open::List });
                json.push(if mark == '{' { mark } else { '[' });
                after
            }
            ']' | ')' | '}' => {
                drop_trailing_comma(&mut json);
                if open.pop() != Some(Open::Call) {
                    json.push(if mark == ')' { ']' } else { mark });
                }
                after
            }
            // The statement around the value ends.
            ';' if open.is_empty() => after,
            _ if is_of_word(mark) => {
                let (word, rest) =
                    text.split_at(text.find(|it| !is_of_word(it)).unwrap_or(text.len()));
                if let Some(argument) = rest.strip_prefix('(') {
                    open.push(Open::Call);
                    argument
                } else {
                    let is_key =
                        open.last() == Some(&Open::Object) && rest.trim_start().starts_with(':');
                    json += &if is_key { format!("\"{word}\"") } else { value(word) };
                    rest
                }
            }
            _ => {
                json.push(mark);
                after
            }
        };
    }
    json
}

fn is_of_word(mark: char) -> bool {
    mark.is_alphanumeric() || "_.+-$".contains(mark)
}

/// The length of the comment that the text begins with.
fn comment(text: &str) -> Option<usize> {
    if let Some(comment) = text.strip_prefix("/*") {
        return Some(comment.find("*/").map_or(text.len(), |end| end + 4));
    }
    (text.starts_with("//") || text.starts_with('#')).then(|| text.find('\n').unwrap_or(text.len()))
}

fn drop_trailing_comma(json: &mut String) {
    if let Some(comma) = json.trim_end().strip_suffix(',').map(str::len) {
        json.replace_range(comma..=comma, " ");
    }
}

fn value(word: &str) -> String {
    let name = word.trim_start_matches(['+', '-']).rsplit('.').next().unwrap_or_default();
    match name.to_lowercase().as_str() {
        "inf" | "infinity" if !word.starts_with('-') => "\"Infinity\"".into(),
        "none" | "nan" | "inf" | "infinity" | "undefined" => "null".into(),
        truth @ ("true" | "false") => truth.into(),
        _ if word.ends_with('.') => format!("{word}0"),
        _ if word.starts_with('.') => format!("0{word}"),
        _ => word.trim_start_matches('+').into(),
    }
}

/// Writes the string that `quote` has opened, and returns what follows it.
fn string<'a>(text: &'a str, quote: char, json: &mut String) -> &'a str {
    json.push('"');
    let mut marks = text.chars();
    while let Some(mark) = marks.next() {
        match mark {
            _ if mark == quote => {
                json.push('"');
                break;
            }
            '"' => *json += "\\\"",
            '\\' => match marks.next() {
                Some('\'') => json.push('\''),
                Some('x') => *json += "\\u00",
                other => json.extend(['\\'].into_iter().chain(other)),
            },
            _ => json.push(mark),
        }
    }
    marks.as_str()
}
