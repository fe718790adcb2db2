<?php
// Installs the site in the current folder, fills it, and prints an application password for "admin".
define('WP_INSTALLING', true);

// The installer would otherwise send mail.
function wp_new_blog_notification() {}

require 'wp-load.php';
require 'wp-admin/includes/upgrade.php';

$admin = wp_install('Bookshop', 'admin', 'admin@shop.example', false)['user_id'];
$guest = wp_create_user('guest', wp_generate_password());
$shelves = array_map('wp_create_category', ['Novels', 'Poems']);

// Avatars are on another host.
update_option('show_avatars', false);
// Any structure but the default moves the API from /?rest_route=/ to /wp-json/.
update_option('permalink_structure', '/%post_id%/');
delete_option('rewrite_rules');

// With the installer's own post, these make three pages.
foreach (range(1, 24) as $number) {
    $post = wp_insert_post([
        'post_title' => "Review $number",
        'post_content' => "What we thought of book $number.",
        'post_status' => 'publish',
        // Pages are sorted by date, so equal dates would make their order unstable.
        'post_date' => gmdate('Y-m-d H:i:s', gmmktime(0, 0, 0, 3, $number, 2021)),
        'post_author' => $number % 3 ? $admin : $guest,
        'post_category' => [$shelves[$number % 2]],
        'tags_input' => ['stars-' . $number % 4],
    ]);
    if ($number % 8 === 0) wp_insert_comment(['comment_post_ID' => $post, 'comment_content' => 'Agreed.']);
}

echo WP_Application_Passwords::create_new_application_password($admin, ['name' => 'tests'])[0];
