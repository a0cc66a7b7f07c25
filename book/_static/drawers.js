// On a narrow screen the theme shows its sidebars as drawers, which would stay over the page
// after a link in them to a part of it.
addEventListener("click", ({ target }) => {
  const link = target.closest("dialog a[href^='#']");
  link?.closest("dialog").close();
});

// The theme scrolls the list of chapters to where it was on the page before, which may leave the
// present chapter out of sight.
addEventListener("DOMContentLoaded", () => {
  const sidebar = document.querySelector(".bd-sidebar-primary");
  const link = sidebar?.querySelector("a.current")?.getBoundingClientRect();
  if (!link) return;
  const frame = sidebar.getBoundingClientRect();
  if (link.top >= frame.top && link.bottom <= Math.min(frame.bottom, innerHeight)) return;
  sidebar.scrollTop += link.top - frame.top - frame.height / 2;
});
