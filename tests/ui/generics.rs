tiered::tiered! {
    enum List<T> { Nil, Cons(T, List<T>) }

    fn length<T>(xs: &List<T>) -> usize {
        match xs { List::Nil => 0, List::Cons(_, xs) => 1 + length(xs) }
    }

    fn is_long(xs: &List<u8>) -> bool { length(xs) > 9 }
}

fn main() {
    is_long(&List::Cons(1, List::Nil));
}
