// Habits of ordinary Rust that a block refuses. Each gets one error, which says what to write.
use tiered::tiered;

tiered! {
    pub enum Regex { Range(char, char), Set(Vec<char>), Star(Regex), Any(Vec<Regex>) }

    type Checked<T> = Result<T, char>;

    impl Regex {
        pub fn is_star(&self) -> bool {
            matches!(self, Self::Star(_))
        }
    }

    pub fn accepts(r: &Regex, c: char) -> bool {
        match r {
            Regex::Range(low, high) => (*low..=*high).contains(&c),
            Regex::Set(chars) => chars.contains(&c),
            Regex::Star(inner) => inner.accepts(c),
            Regex::Any(choices) => choices.first().is_some_and(|first| accepts(first, c)),
        }
    }

    pub fn star(r: Regex) -> Regex {
        Regex::Star(r.into())
    }

    pub fn check(r: &Regex) -> Checked<()> {
        match r {
            Regex::Range(low, high) if low > high => return Err(*low),
            Regex::Star(inner) => check(inner)?,
            _ => {}
        }
        Ok(())
    }

    pub fn check_all(all: &[char]) -> Result<(), char> {
        all.iter().try_for_each(|c| if c == 'x' { Err(c) } else { Ok(()) })
    }

    pub fn length(word: &str) -> Option<usize> {
        Some(outside(word)?)
    }

    #[trusted]
    fn outside(word: &str) -> Maybe {
        Some(word.len())
    }
}

type Maybe = Option<usize>;

fn main() {}
