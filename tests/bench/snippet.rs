#[derive(Debug)]
struct Account {
    name: String,
    balance: i32,
}

fn deposit(account: &mut Account, amount: i32) {
    account.balance += amount;
}

fn main() {
    let mut accounts = vec![Account { name: String::from("a"), balance: 1 }];
    accounts.push(Account { name: "b".to_string(), balance: 2 });
    for account in accounts.iter_mut() {
        deposit(account, 10);
    }
    let total: i32 = accounts.iter().map(|account| account.balance).sum();
    println!("{} has {}", accounts[0].name, accounts[0].balance);
    println!("{total} {accounts:?}");
}
