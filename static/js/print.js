// Print sends the form first, so that what was typed is what is printed. The page that comes back has this script.
addEventListener("load", () => {
  const address = new URL(location);
  address.searchParams.delete("print");
  history.replaceState(null, "", address);
  print();
});
