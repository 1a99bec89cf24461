/// The file without the key `osnr_db`, which the releases did not write.
pub fn without_osnr(text: &str) -> String {
    let mut parts = text.split("\"osnr_db\":");
    parts.next().into_iter().chain(parts.map(|rest| rest.split_once(',').unwrap().1)).collect()
}
