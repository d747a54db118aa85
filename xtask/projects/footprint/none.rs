//! Adds up a list of numbers, with the standard library.

fn main() {
    let text = std::env::args().nth(1).unwrap();
    let numbers: Vec<u64> = text.split(',').map(|it| it.parse().unwrap()).collect();
    println!("{}", numbers.iter().sum::<u64>());
}
